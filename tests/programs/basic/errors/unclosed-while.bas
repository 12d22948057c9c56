While 1 < 2   ' error: this `While` has no `Wend`
