' Each line would come out otherwise if its two operators changed places in precedence.
Print 2 + 3 * 4; " "; 2 + 7 Mod 4; " "; 9 - 6 \ 3   ' expect: 14 5 7
Print 2 * 7 Mod 4; " "; 7 Mod 4 * 2; " "; 9 \ 2 * 2 ' expect: 2 6 8
Print 10 - 3 - 2                   ' expect: 5
Print 1 Shl 2 + 1; " "; 32 Shr 1 + 2   ' expect: 8 4
Print 4 = 1 Shl 2                  ' expect: -1
Print Not 1 = 2                    ' expect: -1
Print Not 1 And 3                  ' expect: 2
Print 4 Or 1 And 2                 ' expect: 4
Print 3 > 2 > 1                    ' expect: 0
Print -8 Shr 1; " "; -1 Shr 31     ' expect: -4 -1
Print 1 < 2; 2 <= 2; 1 > 2; 1 >= 2; 1 <> 2; 1 = 2   ' expect: -1-100-10
Print 2 And 5; " "; 2 > 1 And 5    ' expect: 0 5
Print Not Not 5; " "; - -5         ' expect: 5 5
