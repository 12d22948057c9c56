' A step may be a float, and the variable becomes one when it is first added.
For x = 0 To 1 Step 0.5
  Print x
Next
' expect: 0
' expect: 0.500000
' expect: 1.000000
For x = 0.5 To 0 Step -0.5
  Print x
Next
' expect: 0.500000
' expect: 0.000000
