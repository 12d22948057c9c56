' The factorials of 1 to 7, a thousand times.
total = 0
Sub Factorial(n)
  product = 1
  Do While n > 0
    product = product * n
    n = n - 1
  Loop
  Return product
End Sub
Print "go"
For round = 1 To 1000
  total = 0
  For n = 1 To 7
    total = total + Factorial(n)
  Next
Next
Print total
