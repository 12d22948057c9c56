If True Then
  inner = 1
End If
Print inner   ' error: ended with its block
