' The median of each five noisy readings; their sum.
Dim window(5)
Dim sorted(5)
Sub Median()
  For i = 0 To 4
    value = window(i) : j = i
    Do While j > 0
      If sorted(j - 1) <= value Then Exit Do
      sorted(j) = sorted(j - 1) : j = j - 1
    Loop
    sorted(j) = value
  Next
  Return sorted(2)
End Sub
Print "go"
sum = 0
For n = 0 To 299
  window(n Mod 5) = n * 97 Mod 1024
  sum = sum + Median()
Next
Print sum
