Const table(2, 2) = (1, 2, 3, 4)
For i = 1 To 2
  Print table(0, i)   ' fault: out of range
Next
' expect: 2
