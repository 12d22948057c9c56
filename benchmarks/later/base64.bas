' Encodes a changing block of 24 bytes as Base64; a sum of the characters.
Dim block(24)
Dim text(32)
For i = 0 To 23
  block(i) = 77
Next
Sub Letter(six)
  If six < 26 Then Return six + 65
  If six < 52 Then Return six + 71
  If six < 62 Then Return six - 4
  Return Iif(six = 62, 43, 47)
End Sub
Sub Encode()
  For group = 0 To 7
    bits = 65536 * block(3 * group) + 256 * block(3 * group + 1) + block(3 * group + 2)
    For k = 0 To 3
      text(4 * group + k) = Letter((bits >> (6 * (3 - k))) And 63)
    Next
  Next
End Sub
Print "go"
sum = 0
For n = 0 To 47
  block(n Mod 24) = n * 5
  Encode
  sum = sum + text(n And 31)
Next
Print sum
