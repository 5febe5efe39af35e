\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  2.5 x[north] + 3 x[south] + 4 x[east] + x[spare]
Subject To
 d0: x[north] + x[east] >= 1
 d1: x[north] + x[south] >= 1
 d2: x[south] + x[east] + x[spare] >= 1
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
Binaries
 x[north] x[south] x[east] x[spare]
End
