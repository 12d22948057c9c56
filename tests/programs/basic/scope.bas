' Every block is a scope, and Dim shadows.
x = 1
If x Then
  Dim x = x + 10
  Print x                ' expect: 11
End If
For round = 1 To 2
  Dim fresh
  fresh = fresh + round
  Print fresh;
  x = x + 1
Next
Print " "; x             ' expect: 12 3
Sub Shadow(x)
  late = 5   ' warning: this makes a local `late`
  x = x + late
  Shadow = x
End Sub
Dim late = 100
Print Shadow(x); " "; x; " "; late   ' expect: 8 3 100
If x = 0 Then chosen = 1 Else chosen = 2
If x = 0 Then skipped = 1
Print chosen; skipped    ' expect: 20
Show                     ' expect: 0
Dim early = 7
Show                     ' expect: 7
Sub Show()
  Print early
End Sub
