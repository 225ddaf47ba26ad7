cetane solution 1
status optimal
objective 23.7
bound 23.7
values 3
 x 3.3
 y 3.4000000000000004
 z 0
duals 3
 c1 1.6666666666666665
 c2 0
 c3 -0.33333333333333304
reduced-costs 3
 x 0
 y 0
 z -0.333333333333
end
