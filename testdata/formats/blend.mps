NAME
OBJSENSE
    MAX
ROWS
 N  p
 L  c1
 L  c2
 G  c3
COLUMNS
    x         p         3
    x         c1        2
    x         c2        1
    x         c3        1
    y         p         2
    y         c1        1
    y         c2        3
    y         c3        -1
    z         p         -0.333333333333
    z         c2        -1
RHS
    RHS       p         -7
    RHS       c1        10
    RHS       c2        15
    RHS       c3        -0.1
RANGES
    RANGE     c3        3.4
BOUNDS
 UP BND       z         1.5
ENDATA
