NAME          furniture
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  labour
COLUMNS
    tables    profit              10   wood                 2
    tables    labour               1
    chairs    profit              15   wood                 1
    chairs    labour               3
RHS
    limits    wood              1600   labour            1200
ENDATA
