' A knob sets the brightness of an LED on pin 9.
Import smidge.drivers.encoder

knob = MakeEncoder(11, 12)
shown = 0
Do
  level = Constrain(EncoderPosition(knob), 0, 15)
  EncoderSetPosition knob, level
  If level <> shown Then
    AnalogWrite 9, level * 17
    Print "level "; level
    shown = level
  End If
  SleepMs 10
Loop
