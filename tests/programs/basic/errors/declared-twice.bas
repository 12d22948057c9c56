x = 1
Dim X   ' error: `X` is declared twice
