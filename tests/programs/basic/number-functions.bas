' The functions of numbers.
Print Abs(-3); Abs(2.5); " "; Sgn(-0.5); Sgn(0); Sgn(9)   ' expect: 32.500000 -101
Print Int(2.7); Int(-2.7); Int(-2.0); Fix(-2.7); CInt(2.5); " "; CSng(1)   ' expect: 2-3-2-23 1.000000
Print Min(3, 1); Max(3, 1); Min(5, 4, 6, 2, 9); " "; Max(1, 1.5)   ' expect: 132 1.500000
Print Map(512, 0, 1024, 0, 100); MapRange(1, 0, 2, 10, 20); Constrain(12, 0, 9)   ' expect: 50159
Print HighByte(&H1234); " "; LowByte(&H1234); " "; High; Low   ' expect: 18 52 -10
Print -8 >>> 28; " "; -1 >>> 0; " "; -1 >>> 32; " "; 1 >>> -2; " "; 1 << 3 >> 1   ' expect: 15 -1 0 4 4
