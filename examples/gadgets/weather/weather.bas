' A weather station: a BME280 and an OLED display, both on the I2C bus.
Import smidge.drivers.bme280
Import smidge.drivers.ssd1306

sensor = MakeBme280()
screen = MakeSsd1306()

' Shows a reading on the display, and sends it to the PC too.
Sub Report(row, value, unit$)
  Ssd1306Move screen, 4, row
  Ssd1306Write screen, value, 1
  Ssd1306Write screen, unit$
  Print Using "#.#&"; value; unit$
End Sub

Ssd1306Write screen, "Weather"

' The spaces rub out the end of a longer reading.
Do
  Report 2, Bme280Temperature(sensor), " C  "
  Report 4, Bme280Humidity(sensor), " %  "
  Report 6, Bme280Pressure(sensor), " hPa "
  SleepMs 2000
Loop
