For i = 1 To 3   ' error: this `For` has no `Next`
  Print i
