' Do and Loop each take a test, and any condition but zero is true.
n = 3
Do While n
  Print n;
  n = n - 1
Loop
Print                    ' expect: 321
Do Until n
  n = n + 2
Loop
Print n                  ' expect: 2
Do
  n = n - 1
Loop While n
Print n                  ' expect: 0
Do
  n = n + 5
Loop Until n
Print n                  ' expect: 5
Do While n < 100
  n = n * 2
Loop Until n > 15
Print n                  ' expect: 20
Do Until True
  Print "never"
Loop
Do
  Print "once"           ' expect: once
Loop While False
