' A variable exists from the start of the assignment that declares it.
count = count + 1   ' warning: `count` is read in its first assignment
Print count         ' expect: 1
