' Blinks the built-in LED once a second.
'
'   smidge run examples/blink.bas --panel
Do
  $LED = Not $LED
  Sleep 0.5
Loop
