max
 p: 3x+2y - 0.333333333333 z + 7
st
 c1: 2x+y<=10
 c2: x+3y - z=<15
 c3: -0.1 <= x - y <= 3.3
bounds
 z <= 1.5
end
