' A constant array stays in the image.
Const a4 = 440
Const notes() = (262, a4, -1), days$() = ("Mon", "Tue")
Const font(2, 3) = {
  {&B1, 2, 3},   ' one row
  {4, 5, &HFF},
}
Sub Last(table())
  Last = table(1, 2)
End Sub
For i = 0 To 1 : Print notes(i); days$(i); font(i, 1); " "; : Next
Print Len(notes); Len(font); Len(font, 2); " "; Last(font)   ' expect: 262Mon2 440Tue5 323 255
