' Included by include.bas.
Const sides = 4
Function Area(side)
  Area = side * side
End Function
