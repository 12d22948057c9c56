' Times a message in Morse code: how many units the key is down, and how many it is up.
' A letter's code is read from its lowest bit, where 1 is a dash, until only a 1 is left.
Data 6, 17, 21, 9, 2, 20, 11, 16, 4, 30, 13, 18, 7, 5, 15, 22, 27, 10, 8, 3, 12, 24, 14, 25, 29, 19
Dim codes(26) As Byte
For i = 0 To 25 : Read codes(i) : Next
down = 0 : up = 0
Sub Send(text$)
  For at = 1 To Len(text$)
    letter = Asc(Mid$(text$, at, 1))
    If letter = 32 Then
      up = up + 4
    Else
      code = codes(letter - 65)
      Do While code <> 1
        If code And 1 Then down = down + 3 Else down = down + 1
        up = up + 1
        code = code \ 2
      Loop
      up = up + 2
    End If
  Next
End Sub
Print "go"
For n = 1 To 30
  Send "THE BEACON ON THE HILL IS QUIET TONIGHT"
Next
Print down + up + up
