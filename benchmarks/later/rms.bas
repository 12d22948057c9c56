' The root of the mean square of each 32 samples, by Newton's method; their sum.
Sub Root(number)
  guess = 1024
  Do
    better = (guess + number \ guess) \ 2
    If better >= guess Then Return guess
    guess = better
  Loop
End Sub
Sub MeanSquare(start)
  squares = 0
  For i = 0 To 31
    sample = (start + i) * 131 Mod 1000 - 500
    squares = squares + sample * sample
  Next
  Return squares \ 32
End Sub
Print "go"
sum = 0
For n = 0 To 29
  sum = sum + Root(MeanSquare(n * 5))
Next
Print sum
