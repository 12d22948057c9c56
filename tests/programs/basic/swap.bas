' Swap finds both places before it changes either.
a = 1 : b$ = "x" : c$ = "y"
Dim v(3) = (5, 2, 7)
Swap b$, c$
Swap v(0), v(2)
Swap a, v(a)
Print b$; c$; " "; a; " "; v(0); v(1); v(2)   ' expect: yx 2 715
