' Passes readings through a chain of stages, which in Scheme are closures; the sum of the results.
Const kinds() = {0, 1, 2, 0}
Const firsts() = {-100, 7, 0, 12}
Const seconds() = {0, 3, 1500, 0}
Sub Run(value)
  For stage = 0 To 3
    Select Case kinds(stage)
      Case 0 : value = value + firsts(stage)
      Case 1 : value = value * firsts(stage) \ seconds(stage)
      Case Else : value = Max(firsts(stage), Min(seconds(stage), value))
    End Select
  Next
  Return value
End Sub
Print "go"
sum = 0
For n = 0 To 899
  sum = (sum + Run(n)) And 8191
Next
Print sum
