' Str$ with a width before the point, and decimals.
Print "["; Str$(7, 3); "]["; Str$(-2.345, 3, 1); "]["; Str$(5, 1, 2); "]"   ' expect: [  7][ -2.3][5.00]
