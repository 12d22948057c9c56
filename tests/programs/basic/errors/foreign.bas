While 1 < 2   ' error: write `Do While`
