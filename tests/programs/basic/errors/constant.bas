Const font() = (1, 2)
font(0) = 3   ' error: the constant `font` cannot change
