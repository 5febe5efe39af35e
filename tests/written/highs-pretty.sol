Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0            1            1               Integer     north
        1                   0            1           -0               Integer     south
        2                   0            1           -0               Integer     east
        3                   0            1            1               Integer     spare
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   1          inf            1               d0
        1                   1          inf            1               d1
        2                   1          inf            1               d2

Model status: Optimal

Objective value: 3.5
Objective bound: 3.5
MIP rel gap: 0%
