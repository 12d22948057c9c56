Pirnt 1; 2   ' error: did you mean `Print`?
