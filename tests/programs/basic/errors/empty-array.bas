Dim a(0)   ' error: an array needs at least one item
