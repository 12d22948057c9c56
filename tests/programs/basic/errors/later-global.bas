Sub Show()
  Print late   ' error: `late` is not declared
End Sub
Dim late
