' A Sub handles a timer, and the program lasts for as long as it is attached.
ticks = 0
Sub OnTimer()
  ticks = ticks + 1
  Print "tick "; ticks
  If ticks = 2 Then DetachTimer 0
End Sub
AttachTimer 0, OnTimer, 20
Print "attached"
' expect: attached
' expect: tick 1
' expect: tick 2
