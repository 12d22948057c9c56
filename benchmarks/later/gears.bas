' Reduces gear ratios by Euclid's algorithm; the sum of their common divisors.
Sub Divisor(a, b)
  Do While b <> 0
    rest = a Mod b : a = b : b = rest
  Loop
  Return a
End Sub
Print "go"
sum = 0
For n = 0 To 399
  sum = sum + Divisor(1000 + n * 36, 360 + n * 14)
Next
Print sum
