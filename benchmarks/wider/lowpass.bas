' A low-pass filter in fixed point, with eight bits of fraction, on a sawtooth; its outputs' sum.
state = 0
Sub Filter(reading)
  state = state + ((reading * 256 - state) Shr 3)
  Return (state + 128) Shr 8
End Sub
Print "go"
reading = 0
total = 0
For count = 1 To 1000
  total = total + Filter(reading)
  reading = (reading + 37) And 1023
Next
Print total
