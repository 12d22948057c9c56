again:
GoTo agian   ' error: did you mean `again`?
