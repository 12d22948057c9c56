' Arrays of several dimensions, of bytes, and of no items.
Dim grid(2, 3), cube(2, 2, 2) As Byte, none(0), names$(2), months(1 To 12)
For row = 0 To 1 : For column = 0 To 2 : grid(row, column) = row * 10 + column : Next : Next
Sub Total(table())
  For i = 0 To UBound(table) : For j = 0 To UBound(table, 2)
    Total = Total + table(i, j)
  Next : Next
End Sub
Print grid(1, 2); " "; Total(grid); " "; Len(grid); Len(grid, 2)   ' expect: 12 36 23
cube(1, 0, 1) = 300
Print cube(1, 0, 1); " "; cube(0, 0, 1)                  ' expect: 44 0
Print Len(none); UBound(none); LBound(none); Len(months) ' expect: 0-1013
Print "["; names$(1); "]"                                ' expect: []
Sub Fill(items(), value)
  For i = 0 To Len(items) - 1 : items(i) = value : Next
End Sub
Dim bytes(2) As Byte, numbers(2)
Fill bytes, -1 : Fill numbers, -1
Print bytes(1); numbers(1)                               ' expect: 255-1
Dim square(2, 2) = {{1, 2}, {3, bytes(0)}}
square(0, 0) = 9
Print Total(square)                                      ' expect: 269
Dim any()
Print Len(any);
any() = numbers
Print Len(any)                                           ' expect: 02
