Model status
Optimal

# Primal solution values
Feasible
Objective 3.5
Objective_bound 3.5
MIP_rel_gap 0
# Columns -2 sparse
north 1 0
spare 1 3
