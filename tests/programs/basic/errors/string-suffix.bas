name$ = "x"   ' error: a name cannot end in `$`
