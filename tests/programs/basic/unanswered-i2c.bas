' A device that does not answer need not end the program.
' boards: uno mega
Dim request(1) As Byte
For attempt = 1 To 2
  Try
    answer = I2cRead(&H55, 2, request)
    Print answer(0)
  Catch
    Print Err; " ";
  End Try
Next
Print "on"   ' expect: 22 22 on
