' A program that reads on after the end of its input ends. A board's input has no end.
' boards: desktop
' input:
Line Input "> "; text$
Line Input "> "; text$
Print Len(text$); Inkey$                                ' expect: > > 0
Line Input text$
Print "the input has ended, so this is not reached"
