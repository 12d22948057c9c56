s = "one"
Print s + 1   ' fault: not a number
