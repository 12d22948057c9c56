top:
Sub F()
  GoTo top   ' error: `GoTo` cannot reach `top`
End Sub
