' CRC-16/CCITT of a 32-byte packet, a bit at a time, for twenty packets.
Dim packet(32)
Sub Checksum(bytes(), count)
  crc = &HFFFF
  For i = 0 To count - 1
    crc = crc Xor bytes(i) Shl 8
    For bit = 1 To 8
      If crc And &H8000 Then
        crc = (crc Shl 1 Xor &H1021) And &HFFFF
      Else
        crc = crc Shl 1
      End If
    Next
  Next
  Return crc
End Sub
Print "go"
all = 0
For number = 0 To 19
  packet(number) = number * 13
  all = all Xor Checksum(packet, 32)
Next
Print all
