Function F(x)
  F = x
End Function   ' error: a `Sub` can return a value
