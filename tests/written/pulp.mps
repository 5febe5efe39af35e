*SENSE:Minimize
NAME          c
ROWS
 N  OBJ
 G  d0
 G  d1
 G  d2
COLUMNS
    MARK      'MARKER'                 'INTORG'
    x_east    d0         1.000000000000e+00
    x_east    d2         1.000000000000e+00
    x_east    OBJ        4.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x_north   d0         1.000000000000e+00
    x_north   d1         1.000000000000e+00
    x_north   OBJ        2.500000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x_south   d1         1.000000000000e+00
    x_south   d2         1.000000000000e+00
    x_south   OBJ        3.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x_spare   d2         1.000000000000e+00
    x_spare   OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       d0         1.000000000000e+00
    RHS       d1         1.000000000000e+00
    RHS       d2         1.000000000000e+00
BOUNDS
 BV BND       x_east  
 BV BND       x_north 
 BV BND       x_south 
 BV BND       x_spare 
ENDATA
