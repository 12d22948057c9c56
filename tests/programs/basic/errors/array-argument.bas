Sub F(items())
End Sub
F 3   ' error: `F` takes an array here
