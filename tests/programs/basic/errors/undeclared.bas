counter = 1
Print countr   ' error: did you mean `counter`?
