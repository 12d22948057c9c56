Sub Beep()
  Print "beep"
End Sub
Beep: Print "after"   ' warning: `Beep` is a label here
' expect: after
