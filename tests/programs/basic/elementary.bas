' The elementary functions, to four decimals.
Print Using " #.####"; Sqr(2); Sin(Pi / 6); Cos(1); Tan(1); Atn(1); Log(10); Exp(1)
' expect:  1.4142 0.5000 0.5403 1.5574 0.7854 2.3026 2.7183
Print Using " #.####"; Asin(1); Acos(0.5); Atan2(1, -1)   ' expect:  1.5708 1.0472 2.3562
