' Counts the seconds on a character display that has a PCF8574 on its back.
Import smidge.drivers.hd44780

lcd = MakeLcdI2c()

LcdWrite lcd, "Running for"
seconds = 0
Do
  LcdMove lcd, 0, 1
  LcdWrite lcd, seconds
  LcdWrite lcd, " s"
  seconds = seconds + 1
  SleepMs 1000
Loop
