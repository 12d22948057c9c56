' `^` associates to the left and binds less tightly than a sign.
Print 2 ^ 3 ^ 2          ' expect: 64
Print -2 ^ 2             ' expect: 4
Print (-2) ^ 3           ' expect: -8
Print 3 ^ 17             ' expect: 129140163
Print 2 ^ 31; " "; 7 ^ 0 ' expect: -2147483648 1
Print 2 * 3 ^ 2          ' expect: 18
Print 2 ^ -1; " "; 3 ^ -1; " "; -1 ^ -3   ' expect: 1 0 -1
Print 1.5 ^ 2; " "; 2.0 ^ -2; " "; 2.5 ^ 0   ' expect: 2.250000 0.250000 1.000000
