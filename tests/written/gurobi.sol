# Objective value = 3.5
x[north] 1
x[south] 0
x[east] 0
x[spare] 1
