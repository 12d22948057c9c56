' Reports the air's pressure, and goes on if the sensor fails.
Import smidge.drivers.bme280

sensor = MakeBme280()

Do
  Try
    Print CInt(Bme280Pressure(sensor)); " hPa"
  Catch
    Print "The sensor does not answer."
  End Try
  SleepMs 1000
Loop
