' A power meter: the root mean square and the peak of ten windows of 64 samples, added up.
seed = 1
Sub Sample()
  seed = (seed * 13 + 7) Mod 1021
  Return seed - 512
End Sub
Sub Root(n)
  guess = 512
  Do
    better = (guess + n \ guess) \ 2
    If better >= guess Then Return guess
    guess = better
  Loop
End Sub
Sub Measure()
  squares = 0 : peak = 0
  For count = 1 To 64
    volts = Sample()
    squares = squares + volts * volts
    If volts < 0 Then volts = -volts
    If volts > peak Then peak = volts
  Next
  Return Root(squares \ 64) + peak
End Sub
Print "go"
total = 0
For window = 1 To 10
  total = total + Measure()
Next
Print total
