' Where an integer is needed, a float goes to the nearest, and halves go up.
Dim a(3)
Print 2.5 \ 1; " "; 2.4 \ 1           ' expect: 3 2
Print -1.0 \ 1                        ' expect: -1
Print -2.5 \ 1; " "; -2.6 \ 1         ' expect: -2 -3
Print 0.49999997 \ 1                  ' expect: 0
Print 8388609.0 \ 1                   ' expect: 8388609
a(1.5) = 42
Print a(2); " "; a(2.4)               ' expect: 42 42
Print 7.5 Mod 2.5                     ' expect: 2
Print 5.6 And 3; " "; 1.2 Shl 1.7     ' expect: 2 4
Print Not 0.2                         ' expect: -1
