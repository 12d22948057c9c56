' Eight balls, an array for each field, bounce round a 128 by 64 screen for 400 frames; the bounces.
Dim x(8) : Dim y(8) : Dim dx(8) : Dim dy(8)
For n = 1 To 8
  x(n - 1) = n * 12 : y(n - 1) = n * 5 : dx(n - 1) = n : dy(n - 1) = 9 - n
Next
bounces = 0
Sub Reflected(speed, place, limit)
  If place >= 0 And place <= limit Then Return speed
  bounces = bounces + 1
  Return -speed
End Sub
Sub Move(ball)
  x(ball) = x(ball) + dx(ball)
  y(ball) = y(ball) + dy(ball)
  dx(ball) = Reflected(dx(ball), x(ball), 127)
  dy(ball) = Reflected(dy(ball), y(ball), 63)
End Sub
Print "go"
For frame = 1 To 400
  For ball = 0 To 7
    Move ball
  Next
Next
Print bounces
