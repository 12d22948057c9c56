Sub F()
End Sub
Sub f(a)   ' error: the Sub `f` is declared twice
End Sub
