\ File written by HiGHS .lp file handler
min
 obj: +2.5 north +3 south +4 east +1 spare 
st
 d0: +1 north +1 east >= +1
 d1: +1 north +1 south >= +1
 d2: +1 south +1 east +1 spare >= +1
bounds
 north <= 1
 south <= 1
 east <= 1
 spare <= 1
bin
 north
 south
 east
 spare
gen
semi
end
