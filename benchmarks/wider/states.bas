' A pedestrian crossing as a state machine, for 8,000 ticks; the ticks on which people may walk.
green = 0 : amber = 1 : walk = 2 : flashing = 3
state = green
timer = 0
asked = False
Sub Enter(following)
  state = following
  timer = 0
End Sub
Sub Tick(pressed)
  timer = timer + 1
  If pressed Then asked = True
  If state = green Then
    If asked And timer > 20 Then Enter amber
  ElseIf state = amber Then
    If timer > 3 Then Enter walk
  ElseIf state = walk Then
    asked = False
    If timer > 10 Then Enter flashing
  ElseIf timer > 5 Then
    Enter green
  End If
End Sub
Print "go"
walking = 0
For now = 0 To 7999
  Tick((now And 63) = 5)
  If state = walk Then walking = walking + 1
Next
Print walking
