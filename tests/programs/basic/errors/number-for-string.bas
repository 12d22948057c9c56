name$ = 1   ' error: expected a string, found a number
