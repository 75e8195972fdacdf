NAME          fixed
ROWS
 N  NET COST
 L  Größe 1
COLUMNS
    BIG DESK  NET COST           −10   Größe 1              2
              Größe 1              1
RHS
              Größe 1           1600
BOUNDS
 FX MY BOUND  BIG DESK             7
ENDATA
