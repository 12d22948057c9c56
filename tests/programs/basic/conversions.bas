' Numbers to strings and back.
Print Str$(21.5); " "; Str$(-3); " "; Str$(4 / 2); " "; Str$(0.1); " "; Str$(1e10)   ' expect: 21.5 -3 2 0.1 1.0e10
Print "["; Str$(7, 3); "]["; Str$(-2.345, 3, 1); "]["; Str$(5, 1, 2); "]"   ' expect: [  7][ -2.3][5.00]
Print Val("42"); " "; Val(" -7 apples"); " "; Val("x"); " "; Val(""); " "; Val("+2147483647")   ' expect: 42 -7 0 0 2147483647
Print Val("2.5"); " "; Val("-.5e1"); " "; Val("25e-2"); " "; Val("4000000000")   ' expect: 2.500000 -5.000000 0.250000 4000000000.000000
Print Val("&HfF"); " "; Val("&B102"); " "; Val("&O17"); " "; Val("3e")   ' expect: 255 2 15 3
Print Hex$(255); " "; Hex$(-1); " "; Hex$(10, 2); " "; Bin$(5); " "; Oct$(8); " "; Hex$(0)   ' expect: FF FFFFFFFF 0A 101 10 0
Print Chr$(65); Asc("a"); Asc(""); Chr$(Asc("é"))   ' expect: A970é
