' `\` and Mod truncate; `/` always gives a 32-bit float.
Dim n(1)
n(0) = 7
Print -7 \ 2; " "; -n(0) \ 2        ' expect: -3 -3
Print -7 Mod 2; " "; -n(0) Mod 2    ' expect: -1 -1
Print 7 Mod -2; " "; n(0) Mod -2    ' expect: 1 1
Print 4 / 2; " "; n(0) / n(0)       ' expect: 2.000000 1.000000
Print n(0) / 2                      ' expect: 3.500000
Print 16777217 / 1                  ' expect: 16777216.000000
