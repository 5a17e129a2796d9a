000100 IDENTIFICATION DIVISION.                                         RANGES
000200 PROGRAM-ID. RANGES.                                              RANGES
000300 DATA DIVISION.                                                   RANGES
000400 WORKING-STORAGE SECTION.                                         RANGES
000500 COPY FIELDS.                                                     RANGES
000600 PROCEDURE DIVISION.                                              RANGES
000700 MAIN.                                                            RANGES
000800     ACCEPT N. ACCEPT M.                                          RANGES
000900     PERFORM FIRST-STEP THRU LAST-STEP N TIMES.                   RANGES
001000     PERFORM MIDDLE-STEP.                                         RANGES
001100     DISPLAY "A " X.                                              RANGES
001200     DISPLAY "B " Y.                                              RANGES
001300 AGAIN.                                                           RANGES
001400     ADD 1 TO Z.                                                  RANGES
001500     IF Z < M ADD 2 TO X GO TO AGAIN.                             RANGES
001600     IF N = 3 NEXT SENTENCE ELSE ADD 5 TO Y.                      RANGES
001700     GO TO ONE TWO DEPENDING ON M.                                RANGES
001800     ADD 7 TO Z.                                                  RANGES
001900 ONE.                                                             RANGES
002000     ADD 1 TO X.                                           ADD    RANGES
002100         1 TO Y.                                                  RANGES
002200 TWO.                                                             RANGES
002300     DISPLAY "C " Z.                                              RANGES
002400     DISPLAY "D " X.                                              RANGES
002500     DISPLAY "E " Y.                                              RANGES
002600     STOP RUN.                                                    RANGES
002700 FIRST-STEP.                                                      RANGES
002800     ADD 1 TO X.                                                  RANGES
002900     IF X > 2 GO TO LAST-STEP.                                    RANGES
003000 MIDDLE-STEP.                                                     RANGES
003100     ADD M TO Y.                                                  RANGES
003200     IF Y > 30 STOP RUN.                                          RANGES
003300 LAST-STEP.                                                       RANGES
003400     EXIT.                                                        RANGES
