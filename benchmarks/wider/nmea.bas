' Reads the numbers of a GPS receiver's sentence, and its checksum; the sum of all.
Sub Scan(text$)
  number = 0 : total = 0 : check = 0
  For i = 1 To Len(text$)
    code = Asc(Mid$(text$, i, 1))
    check = check Xor code
    If code >= 48 And code <= 57 Then
      number = number * 10 + code - 48
    ElseIf code = 44 Then
      total = total + number : number = 0
    End If
  Next
  Return total + check
End Sub
Print "go"
sum = 0
For n = 1 To 50
  sum = sum + Scan("GPGGA,123519,4807,N,1131,E,1,08,545,M,46,M,,")
Next
Print sum
