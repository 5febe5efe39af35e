* SCIP STATISTICS
*   Problem name     : model
*   Variables        : 4 (4 binary, 0 integer, 0 implicit integer, 0 continuous)
*   Constraints      : 3
NAME          model
OBJSENSE
  MIN
ROWS
 N  Obj 
 G  d0 
 G  d1 
 G  d2 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    north     Obj                            2.5  d1                               1 
    north     d0                               1 
    south     d1                               1  d2                               1 
    south     Obj                              3 
    east      d0                               1  Obj                              4 
    east      d2                               1 
    spare     Obj                              1  d2                               1 
    INTEND    'MARKER'                            'INTEND'                           
RHS
    RHS       d0                               1  d1                               1 
    RHS       d2                               1 
BOUNDS
 BV Bound     north                              
 BV Bound     south                              
 BV Bound     east                               
 BV Bound     spare                              
ENDATA