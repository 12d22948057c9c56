' Option Explicit applies from where it stands, and never to a For.
before = 1
Option Explicit
Dim declared
Let declared = before + 1
For i = 1 To 2
  declared = declared + i
Next
Option Explicit Off
after = declared
Option Explicit On
Print after              ' expect: 5
