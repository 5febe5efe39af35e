\ SCIP STATISTICS
\   Problem name     : model
\   Variables        : 4 (4 binary, 0 integer, 0 implicit integer, 0 continuous)
\   Constraints      : 3
Minimize
 Obj: +2.5 north +3 south +4 east +1 spare
Subject to
 d0: +1 north +1 east >= +1
 d1: +1 north +1 south >= +1
 d2: +1 south +1 east +1 spare >= +1
Bounds
 0 <= north <= 1
 0 <= south <= 1
 0 <= east <= 1
 0 <= spare <= 1
Binaries
 north south east spare
End
