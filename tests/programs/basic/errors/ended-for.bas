For i = 1 To 2
Next
Print i   ' error: `i` is not declared
