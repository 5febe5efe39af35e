NAME        
ROWS
 N  Obj     
 G  d0      
 G  d1      
 G  d2      
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    north     Obj       2.5
    north     d0        1
    north     d1        1
    south     Obj       3
    south     d1        1
    south     d2        1
    east      Obj       4
    east      d0        1
    east      d2        1
    spare     Obj       1
    spare     d2        1
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     d0        1
    RHS_V     d1        1
    RHS_V     d2        1
BOUNDS
 BV BOUND     north   
 BV BOUND     south   
 BV BOUND     east    
 BV BOUND     spare   
ENDATA
