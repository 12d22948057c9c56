' SVCs go by their names without the punctuation, and a Sub may take one's name.
PinMode 7, Output
DigitalWrite 7, 1
Print DigitalRead(7)         ' expect: -1
Print digital_write(7, False); DIGITALREAD(7)   ' expect: 00
Print LedBuiltin = $LedPin   ' expect: -1
SerialWrite 64.6
SleepMs 2
Print Peek(1, 2)             ' expect: A3
Sub Peek(a, b)
  Peek = a + b
End Sub
