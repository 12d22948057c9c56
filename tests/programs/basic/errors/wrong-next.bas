For i = 1 To 2
  For j = 1 To 2
  Next i   ' error: this `Next` belongs to `j`, not `i`
Next j
