Sub F(pin)
End Sub
AttachInt 0, F, Rising   ' error: a Sub without parameters
