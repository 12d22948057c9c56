' A variable takes the type of what it is given.
Dim v
Print v                  ' expect: 0
v = v + 0.5
Print v                  ' expect: 0.500000
v = 3
Print v * 2; " "; v * 2.0; " "; v - 1.0; " "; -v   ' expect: 6 6.000000 2.000000 -3
Print v = 3.0; v < 3.5   ' expect: -1-1
v = "text"
Print v                  ' expect: text
