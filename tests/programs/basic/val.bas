' Val reads the number that a string starts with.
Print Val("42"); " "; Val(" -7 apples"); " "; Val("x"); " "; Val(""); " "; Val("+2147483647")   ' expect: 42 -7 0 0 2147483647
Print Val("2.5"); " "; Val("-.5e1"); " "; Val("25e-2"); " "; Val("4000000000")   ' expect: 2.500000 -5.000000 0.250000 4000000000.000000
Print Val("&HfF"); " "; Val("&B102"); " "; Val("&O17"); " "; Val("3e")   ' expect: 255 2 15 3
