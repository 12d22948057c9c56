Print "a" + 1   ' error: expected a number, found a string
