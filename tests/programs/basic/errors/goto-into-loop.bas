GoTo inside   ' error: `GoTo` cannot reach `inside`
For i = 1 To 2
inside:
Next
