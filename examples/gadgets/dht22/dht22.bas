' Reports the temperature and humidity, and goes on if the sensor fails.
Import smidge.drivers.dht22

sensor = MakeDht22(2)
Do
  Try
    degrees = Dht22Temperature(sensor)
    Print Str$(degrees); " C, "; Str$(Dht22Humidity(sensor)); " %"
  Catch
    Print "The sensor does not answer."
  End Try
  SleepMs 2100
Loop
