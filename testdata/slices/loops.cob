       IDENTIFICATION DIVISION.
       PROGRAM-ID. LOOPS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  N               PIC 99.
       01  M               PIC 99.
       01  I               PIC 99.
       01  TOTAL           PIC 9(6) VALUE 3.
       01  PRODUCT         PIC 9(6) VALUE 1.
       01  ODD-ONES        PIC 99 VALUE 0.
       01  ROW.
           05  CELL        PIC 99 OCCURS 20 TIMES.
       PROCEDURE DIVISION.
           ACCEPT N
           ACCEPT M
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > N
               ADD I TO TOTAL
               COMPUTE PRODUCT = PRODUCT * 2
                   ON SIZE ERROR MOVE 1 TO PRODUCT
               END-COMPUTE
               IF FUNCTION MOD (I, 2) = 1 ADD 1 TO ODD-ONES
               ELSE MOVE M TO CELL (I) END-IF
               IF TOTAL > 40
                   EXIT PERFORM
               END-IF
           END-PERFORM
           DISPLAY "A " TOTAL
           DISPLAY "B " PRODUCT
           DISPLAY "C " ODD-ONES
           DISPLAY "D " CELL (2)
           EVALUATE TRUE
               WHEN M > 5 MOVE 1 TO I
               WHEN M > 2 MOVE 2 TO I MOVE 0 TO TOTAL
               WHEN OTHER MOVE 0 TO PRODUCT
           END-EVALUATE
           DISPLAY "E " I
           DISPLAY "F " PRODUCT
           STOP RUN.
