If 1 < 2   ' error: expected `Then`
