' Three-argument calls, one in four a tail call.
Sub Tak(x, y, z)
  If y < x Then Return Tak(Tak(x - 1, y, z), Tak(y - 1, z, x), Tak(z - 1, x, y))
  Return z
End Sub
Print "go"
Print Tak(18, 12, 6)
