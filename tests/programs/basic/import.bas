' Any Scheme library can be imported, and all of (smidge board) is there already.
Import smidge.drivers.button
Import (scheme base) As s
PinMode 7, Output
DigitalToggle 7
Print DigitalRead(7);
DigitalToggle 7
Print DigitalRead(7); StringToInteger("12"); StringToInteger("x")   ' expect: -10120
Dim buttons(1)
buttons(0) = MakeButton(2, 5)
other = MakeButton(3)
Print ButtonDown(other); IsButton(buttons(0)); IsButton(3); other = buttons(0)   ' expect: 0-100
root, rest = s.ExactIntegerSqrt(19)
items = s.List(1, "b", 2 > 1)
Print root; rest; " "; Len(items); items(1); items(2); s.StringRef("xyz", 1)   ' expect: 43 3b-1y
