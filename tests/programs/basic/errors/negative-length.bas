Dim a(-1)   ' error: length cannot be negative
