Model status
Optimal

# Primal solution values
Feasible
Objective 23.7
# Columns 4
x 3.3
y 3.4
z 0
~constant 1
# Rows 4
c1 10
c2 13.5
c3 -0.1
c3~upper -0.1

# Dual solution values
Feasible
# Columns 4
x 0
y 0
z -0.333333333333
~constant 7
# Rows 4
c1 1.6666666666667
c2 0
c3 -0.3333333333333
c3~upper 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 4
x 1
y 1
z 0
~constant 0
# Rows 4
c1 2
c2 1
c3 0
c3~upper 1
