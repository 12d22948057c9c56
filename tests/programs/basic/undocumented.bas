' The syntax that mcuBASIC accepts although its manual does not mention it.
Print Grade(95); Grade(70); Grade(40); Grade(5)   ' expect: ABCD
Print 12 Xor 10                ' expect: 6
Print 1 Xor 3 Or 1             ' expect: 2
Print True; " "; False         ' expect: -1 0
Print 0xFF; " "; &HFF          ' expect: 255 255
Print 1e3                      ' expect: 1000.000000
Print 25E-2                    ' expect: 0.250000

Sub Grade(score)
  If score > 90 Then
    Return "A"
  ElseIf score > 60 Then
    Return "B"
  ElseIf score > 30 Then
    Return "C"
  Else
    Return "D"
  End If
End Sub
