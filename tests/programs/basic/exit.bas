' Exit leaves the innermost loop of its own kind, through any others.
For i = 1 To 3
  If i = 3 Then Exit For
  For j = 1 To 9
    Dim scratch(2)
    Do
      If j = 3 Then Exit For
      Exit Do
    Loop
    Print i; j; " ";
  Next
Next
Print "."                ' expect: 11 12 21 22 .
rounds = 0
Do
  rounds = rounds + 1
  For k = 1 To 5
    If rounds * k = 12 Then Exit Do
  Next
Loop
Print rounds             ' expect: 3
End
Print "never"
