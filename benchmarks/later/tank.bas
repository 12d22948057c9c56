' Heats a simulated tank with a thermostat that has hysteresis; how often the heater switched,
' and the last temperature in tenths of a degree.
Function Warmed(temperature, heating)
  If heating Then power = 0.75 Else power = 0.0
  Return temperature + power + 0.015625 * (18.0 - temperature)
End Function
Print "go"
water = 20.0 : isOn = 0 : switches = 0
For n = 1 To 600
  If isOn Then wanted = water < 56.5 Else wanted = water < 52.5
  If wanted <> isOn Then switches = switches + 1
  isOn = wanted
  water = Warmed(water, isOn)
Next
Print switches * 1000 + Fix(water * 10.0)
