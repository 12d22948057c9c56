here:
here:   ' error: the label `here` is declared twice
