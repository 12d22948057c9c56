Dim a(2)
Print a   ' error: `a` is an array, so it needs an index
