Model status
Optimal

# Primal solution values
Feasible
Objective 3.5
Objective_bound 3.5
MIP_rel_gap 0
# Columns 4
north 1
south 0
east 0
spare 1
# Rows 3
d0 1
d1 1
d2 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
