' Scales 1,024 ADC readings to millivolts and spells each for a seven-segment display; the
' segments lit.
Dim segments(10)
segments(0) = &H3F : segments(1) = &H06 : segments(2) = &H5B : segments(3) = &H4F
segments(4) = &H66 : segments(5) = &H6D : segments(6) = &H7D : segments(7) = &H07
segments(8) = &H7F : segments(9) = &H6F
Sub Lit(pattern)
  If pattern Then Lit = 1 + Lit(pattern And pattern - 1)
End Sub
Print "go"
total = 0
For reading = 0 To 1023
  rest = reading * 5000 \ 1023
  Do While rest > 0
    total = total + Lit(segments(rest Mod 10))
    rest = rest \ 10
  Loop
Next
Print total
