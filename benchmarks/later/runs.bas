' Encodes a changing row of 64 levels as runs; how many bytes that took in all.
Dim row(64)
Dim packed(128)
Sub Pack()
  start = 0 : used = 0
  Do While start < 64
    last = start + 1
    Do While last < 64
      If row(last) <> row(start) Then Exit Do
      last = last + 1
    Loop
    packed(used) = last - start : packed(used + 1) = row(start)
    start = last : used = used + 2
  Loop
  Return used
End Sub
Print "go"
sum = 0
For n = 0 To 59
  row(n * 11 And 63) = n And 3
  sum = sum + Pack()
Next
Print sum + packed(2)
