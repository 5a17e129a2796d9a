       01  N               PIC 99.
       01  M               PIC 99.
       01  X               PIC 999 VALUE 0.
       01  Y               PIC 999 VALUE 1.
       01  Z               PIC 999 VALUE 0.
