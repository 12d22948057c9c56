If $tick > 5 Then ' error: write `ElseIf`
  Print 1
Else If $tick > 2 Then
  Print 2
End If
