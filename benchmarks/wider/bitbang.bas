' Clocks every byte value out to a shift register on three pins; the ones among the bits.
data = 4
clock = 5
latch = 6
ones = 0
Sub ShiftOut(byte)
  DigitalWrite latch, 0
  mask = 128
  Do While mask > 0
    one = byte And mask
    If one Then ones = ones + 1
    DigitalWrite data, one
    DigitalWrite clock, 1
    DigitalWrite clock, 0
    mask = mask Shr 1
  Loop
  DigitalWrite latch, 1
End Sub
For pin = data To latch
  PinMode pin, Output
Next
Print "go"
For byte = 0 To 255
  ShiftOut byte
Next
Print ones
