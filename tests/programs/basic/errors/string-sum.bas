Print "a" + "b"   ' error: expected a number, found a string
