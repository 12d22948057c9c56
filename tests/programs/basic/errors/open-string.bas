Print "abc   ' error: this string is not closed
