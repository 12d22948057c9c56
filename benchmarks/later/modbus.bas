' The Modbus CRC of a changing frame of 16 bytes; all of them folded together.
Dim frame(16)
For i = 0 To 15
  frame(i) = 3
Next
Sub Check()
  crc = &HFFFF
  For k = 0 To 15
    crc = crc Xor frame(k)
    For bit = 1 To 8
      If crc And 1 Then crc = (crc >> 1) Xor &HA001 Else crc = crc >> 1
    Next
  Next
  Return crc
End Sub
Print "go"
all = 0
For n = 0 To 15
  frame(n) = n * 13
  all = all Xor Check()
Next
Print all
