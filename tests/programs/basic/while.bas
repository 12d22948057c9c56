' While repeats, and a first assignment in it lasts beyond it.
Const last = 2
Dim n As Integer
While n < last
  n = n + 1
  total = total + n
  If n > 0 Then
    Print n;
  EndIf
Wend
Print total                                       ' expect: 123
While True : n = n + 1 : If n = 5 Then Exit While
End While
Print n                                           ' expect: 5
While 0
Wend: Print "after"                               ' expect: after
