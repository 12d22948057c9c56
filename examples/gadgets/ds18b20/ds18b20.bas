' Finds the two thermometers that share pin 4, and reports their temperatures.
Import smidge.drivers.ds18b20

first, second = OneWireAddresses(4)
inside = MakeDs18b20(4, first)
outside = MakeDs18b20(4, second)
Do
  ' Both measure at once.
  Ds18b20Start inside
  Ds18b20Start outside
  Print Str$(Ds18b20Temperature(inside)); " C "; Str$(Ds18b20Temperature(outside)); " C "
  SleepMs 2000
Loop
