' A Function is a Sub whose name, if it has no parameters, is a call without brackets.
Declare Function Factorial& (n%)
Print Factorial&(4.6); " "; Half(5); " "; Answer + 1   ' expect: 120 2.500000 43
Call Greet("you", 2)                                   ' expect: hi you hi you
Function Factorial& (n%)
  If n% < 2 Then Factorial& = 1 : Exit Function
  Factorial& = n% * Factorial&(n% - 1)
End Function
Function Half(ByVal x As Single) As Single
  Return x / 2
End Function
Function Answer
  Answer = 42
End Function
Sub Greet who$, times
  For i = 1 To times : Print Iif(i = 1, "", " "); "hi "; who$; : Next
  Print
End Sub
