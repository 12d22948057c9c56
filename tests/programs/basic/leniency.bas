' What mcuBASIC's parser is needlessly strict about.
Rem A remark with "a quote
pRiNt(7)Mod(4);(True);(1)And(3);Not(0)   ' expect: 3-11-1
Print +1; " "; &hff; " "; 0XfF           ' expect: 1 255 255
Print .5 * 4 \ 1                         ' expect: 2
a = 1 : b = 2 : Print a + B              ' expect: 3
If a = 2 Then Print "no" Else Print "else"   ' expect: else
If a Then Print "x"; : Print "y" Else Print "z" : Print "z"   ' expect: xy
If a Then If b = 0 Then Print "no" Else Print "inner"   ' expect: inner
If a Then Rem nothing
For i = 1 To 3 : Print i; : Next : Print ' expect: 123
a_name_of_more_than_ten_letters = 4 : größe = 5 : shl = 1
Print a_name_of_more_than_ten_letters * GRÖßE Shl shl   ' expect: 40
Print "no newline"                       ' expect: no newline