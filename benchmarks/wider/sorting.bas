' The medians of twenty batches of 41 readings, by insertion sort.
Dim readings(41)
seed = 1
Sub Fill(items(), count)
  For i = 0 To count - 1
    seed = (seed * 13 + 7) Mod 1021
    items(i) = seed
  Next
End Sub
Sub Sort(items(), count)
  For i = 1 To count - 1
    item = items(i)
    j = i
    Do While j > 0
      If items(j - 1) <= item Then Exit Do
      items(j) = items(j - 1)
      j = j - 1
    Loop
    items(j) = item
  Next
End Sub
Print "go"
total = 0
For batch = 1 To 20
  Fill readings, 41
  Sort readings, 41
  total = total + readings(20)
Next
Print total
