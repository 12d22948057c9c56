' Fills the open cells of a grid of 8 by 8 by recursion, from each cell in turn; how many were reached.
Dim grid(64)
Sub Fill(x, y, mark)
  If x < 0 Or x > 7 Or y < 0 Or y > 7 Then Return 0
  If grid(x + 8 * y) >= mark Then Return 0
  grid(x + 8 * y) = mark
  Return 1 + Fill(x + 1, y, mark) + Fill(x, y + 1, mark) + Fill(x - 1, y, mark) + Fill(x, y - 1, mark)
End Sub
For i = 0 To 7
  grid(3 + 8 * i) = 255 : grid(i + 32) = 255
Next
Print "go"
sum = 0
For n = 0 To 63
  sum = sum + Fill(n And 7, n \ 8, n + 1)
Next
Print sum
