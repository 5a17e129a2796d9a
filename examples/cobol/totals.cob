      * An example for Facet, with one bug on purpose.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. TOTALS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 SALES.
          05 AMOUNT PIC 9(5) OCCURS 12 TIMES.
       01 MONTH     PIC 99.
       01 TOTAL     PIC 9(7) VALUE 0.
       PROCEDURE DIVISION.
           PERFORM VARYING MONTH FROM 1 BY 1 UNTIL MONTH > 12
               MOVE 100 TO AMOUNT (MONTH)
               ADD AMOUNT (MONTH) TO TOTAL
           END-PERFORM
           DISPLAY "TOTAL " TOTAL
           DISPLAY "LAST MONTH " AMOUNT (MONTH)
           STOP RUN.
