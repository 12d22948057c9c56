Print $tock   ' error: did you mean `$Tick`?
