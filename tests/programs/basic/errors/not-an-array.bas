a = 1
a(0) = 2   ' error: `a` is not an array
