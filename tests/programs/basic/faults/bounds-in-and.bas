' Both sides of And are computed.
Dim a(2)
For i = 1 To 2
  If i < 2 And a(i) = 0 Then Print "zero"   ' fault: out of range
Next
' expect: zero
