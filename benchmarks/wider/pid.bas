' A PID controller in floats warms a heater to 60 degrees; the steps it spends within one of them.
integral = 0.0
previous = 0.0
Sub Clamp(x, low, high)
  If x < low Then Return low
  If x > high Then Return high
  Return x
End Sub
Sub Control(deviation)
  integral = Clamp(integral + deviation * 0.1, -50.0, 50.0)
  slope = (deviation - previous) / 0.1
  previous = deviation
  Return Clamp(4.0 * deviation + 0.8 * integral + 0.05 * slope, 0.0, 100.0)
End Sub
Print "go"
heat = 20.0
settled = 0
For round = 1 To 300
  If heat > 59.0 And heat < 61.0 Then settled = settled + 1
  heat = heat + (Control(60.0 - heat) * 0.02 - (heat - 20.0) * 0.01)
Next
Print settled
