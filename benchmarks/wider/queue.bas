' A ring buffer takes bursts of bytes and gives them out more slowly; a sum of those.
Dim items(16)
head = 0 : tail = 0 : count = 0
Sub Put(item)
  If count < 16 Then
    items(tail) = item
    tail = (tail + 1) Mod 16
    count = count + 1
  End If
End Sub
Sub Take()
  Take = items(head)
  head = (head + 1) Mod 16
  count = count - 1
End Sub
Print "go"
sum = 0
For time = 0 To 999
  If (time And 31) < 12 Then
    Put time And 255
    Put 10
  End If
  If count > 0 Then sum = (sum + Take()) And 4095
Next
Print sum
