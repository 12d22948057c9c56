' $TICK counts milliseconds, $LED reads -1 or 0, and Sleep takes seconds.
Print $LED               ' expect: 0
$led = 5
Print $Led               ' expect: -1
$LED = Not $LED
Print $LED               ' expect: 0
$LED = 0.25
Print $LED               ' expect: -1
For $LED = -1 To -1
  Print "round"          ' expect: round
Next
Print $LED               ' expect: 0
start = $TICK
Sleep 0.05
Print ($TICK - start) \ 10   ' expect: 5
Dim pause(1)
pause(0) = 0.02
start = $TICK
Sleep pause(0)
Print ($TICK - start) \ 10   ' expect: 2
start = $TICK
Do
Loop While $TICK - start < 20
Print "waited"           ' expect: waited
