' A string variable reads a number of Data as its text.
Data 7, -1.5
Read a$, b$
Print a$ + b$   ' expect: 7-1.5
