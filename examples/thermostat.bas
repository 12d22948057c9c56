' Holds a room at 21 degrees, with a TMP36 sensor on ADC channel 0 and a heater's relay on pin 7.
'
'   smidge run examples/thermostat.bas --stimulus examples/thermostat.stim
Option Explicit

Dim sensor = 0
Dim relay = 7
Dim target = 210   ' Temperatures are in tenths of a degree.
Dim margin = 10    ' Without it the relay would chatter round the target.
Dim heating = False

' The sensor gives 500 mV at zero and a millivolt more for each tenth. Eight readings are averaged.
Sub Temperature()
  Dim sum
  For reading = 1 To 8
    sum = sum + AnalogRead(sensor)
  Next
  Return sum * 5000 \ (8 * 1024) - 500
End Sub

Sub Switch(on, tenths)
  heating = on
  DigitalWrite relay, on
  $LED = on
  Print $TICK \ 1000; " s: "; (tenths + 5) \ 10; " C, heater "; Iif(on, "on", "off")
End Sub

PinMode relay, Output
Do
  Dim now = Temperature()
  If now < target - margin And Not heating Then
    Switch True, now
  ElseIf now > target + margin And heating Then
    Switch False, now
  End If
  Sleep 1
Loop
