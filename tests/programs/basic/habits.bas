' What compiles, but does not do what an Arduino user means.
Sub Setup()   ' warning: nothing calls `Setup`
End Sub
PinMode 7, Output
DigitalWrite 7, High
state = 0
state = DigitalRead(7)
Print DigitalRead(7) = 1;   ' warning: this value is never 1
Print 1 <> state;           ' warning: this value is never 1
Print state = High          ' expect: 0-1-1
