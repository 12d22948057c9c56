' Parses a line of commands, each a letter and a signed number, two hundred times.
Dim line(23)   ' X120 Y-45 F900 X-7 Y38;
line(0) = 88 : line(1) = 49 : line(2) = 50 : line(3) = 48 : line(4) = 32 : line(5) = 89
line(6) = 45 : line(7) = 52 : line(8) = 53 : line(9) = 32 : line(10) = 70 : line(11) = 57
line(12) = 48 : line(13) = 48 : line(14) = 32 : line(15) = 88 : line(16) = 45 : line(17) = 55
line(18) = 32 : line(19) = 89 : line(20) = 51 : line(21) = 56 : line(22) = 59
x = 0
y = 0
Sub Obey(letter, value)
  If letter = 88 Then x = x + value
  If letter = 89 Then y = y + value
End Sub
Sub Parse(text(), length)
  letter = 32 : sign = 1 : value = 0
  For i = 0 To length - 1
    char = text(i)
    If char >= 48 And char <= 57 Then
      value = value * 10 + char - 48
    ElseIf char = 45 Then
      sign = -1
    ElseIf char >= 65 Then
      letter = char : sign = 1 : value = 0
    Else
      Obey letter, sign * value
      letter = 32 : sign = 1 : value = 0
    End If
  Next
End Sub
Print "go"
For count = 1 To 200
  Parse line, 23
Next
Print x + y
