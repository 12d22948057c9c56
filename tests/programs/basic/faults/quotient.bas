For n = 1 To 0 Step -1
  Print 6 \ n   ' fault: division by zero
Next
' expect: 6
