Print Later(1)   ' error: `Later` takes 2 arguments, not 1
Sub Later(a, b)
End Sub
