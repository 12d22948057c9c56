' Rnd lies between 0 and 1, and a seed repeats its sequence.
Dim seen(6)
For i = 1 To 120
  face = Int(Rnd(1) * 6)
  seen(face) = seen(face) + 1
Next
For i = 0 To 5 : Print seen(i) > 8; : Next
Print                                         ' expect: -1-1-1-1-1-1
Randomize 7 : first = Rnd
Randomize 7.5 : other = Rnd()
Randomize 7 : Print Rnd = first; first = other   ' expect: -10
Randomize Timer : Randomize
start = Timer
Pause 20
Print Timer - start >= 0.019                  ' expect: -1
