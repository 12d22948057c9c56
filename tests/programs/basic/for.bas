' For and its variable.
For i = 0 To 9 Step 3
  Print i;
Next
Print                    ' expect: 0369
Dim kept
For kept = 1 To 3
Next
Print kept               ' expect: 4
For i = 3 To 1
  Print "never"
Next
For i = 3 To 1 Step -1
  Print i;
Next i
Print                    ' expect: 321
For stride = -2 To 2 Step 4
  For i = 0 To stride * 2 Step stride
    Print i; ",";
  Next
Next
Print                    ' expect: 0,-2,-4,0,2,4,
last = 9
For i = 1 To last
  last = last - 2
  Print i;
Next
Print                    ' expect: 123
stride = 1
For i = 1 To 20 Step stride
  Print i; ",";
  stride = stride * 2
Next
Print                    ' expect: 1,2,4,8,16,
For i = 1 To 6
  Print i;
  i = i + 1
Next
Print                    ' expect: 135
