' Conway's Life on a matrix of 8 by 8 lights whose edges meet; how many were lit, over 8 generations.
Dim front(64) As Byte
Dim back(64) As Byte
total = 0
Function Lit(cells(), x, y)
  Return cells(8 * (y And 7) + (x And 7))
End Function
Sub Breed(old(), young())
  For y = 0 To 7
    For x = 0 To 7
      count = -Lit(old, x, y)
      For row = y - 1 To y + 1
        count = count + Lit(old, x - 1, row) + Lit(old, x, row) + Lit(old, x + 1, row)
      Next
      cell = 0
      If count = 3 Or (count = 2 And Lit(old, x, y) = 1) Then cell = 1
      young(8 * y + x) = cell
      total = total + cell
    Next
  Next
End Sub
front(20) = 1 : front(21) = 1 : front(27) = 1 : front(28) = 1 : front(36) = 1
Print "go"
For n = 1 To 4
  Breed front, back
  Breed back, front
Next
Print total
