' A float exponent gives a float.
Print 2 ^ 2.0            ' expect: 4.000000
Print 2 ^ 0.5            ' expect: 1.414214
Print 10000 ^ 0.5        ' expect: 100.000000
Print 16 ^ 0.25          ' expect: 2.000000
Print -2 ^ 3.0           ' expect: -8.000000
