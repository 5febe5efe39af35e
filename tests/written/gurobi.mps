NAME 
ROWS
 N  OBJ
 G  d0      
 G  d1      
 G  d2      
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x[north]  OBJ       2.5
    x[north]  d0        1
    x[north]  d1        1
    x[south]  OBJ       3
    x[south]  d1        1
    x[south]  d2        1
    x[east]   OBJ       4
    x[east]   d0        1
    x[east]   d2        1
    x[spare]  OBJ       1
    x[spare]  d2        1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS1      d0        1
    RHS1      d1        1
    RHS1      d2        1
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 BV BND1      x[north]
 BV BND1      x[south]
 BV BND1      x[east] 
 BV BND1      x[spare]
ENDATA
