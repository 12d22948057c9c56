' Roots, logarithms and powers of e, in ten-thousandths.
Print CInt(Sqr(2) * 1e4); " "; CInt(Log(10) * 1e4); " "; CInt(Exp(1) * 1e4)   ' expect: 14142 23026 27183
