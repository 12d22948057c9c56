' Formats 150 log lines such as "01:02:03 2A" in a buffer; a sum of their characters.
Dim text(11)
text(8) = 32
Sub Digit(value)
  If value < 10 Then Return 48 + value
  Return 55 + value
End Sub
Sub PutDigits(at, number, base)
  text(at) = Digit(number \ base)
  text(at + 1) = Digit(number Mod base)
End Sub
Sub Format(seconds, status)
  PutDigits 0, seconds \ 3600, 10
  text(2) = 58
  PutDigits 3, seconds \ 60 Mod 60, 10
  text(5) = 58
  PutDigits 6, seconds Mod 60, 10
  PutDigits 9, status, 16
End Sub
Print "go"
sum = 0
For line = 0 To 149
  Format line * 211, line
  For i = 0 To 10
    sum = (sum + text(i)) And 8191
  Next
Next
Print sum
