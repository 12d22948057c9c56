' Try goes on at Catch after any error, and keeps what was assigned before it.
Function Ratio(a, b)
  steps = 1
  Try
    steps = 2
    Return a \ b
  Catch
    Return -steps
  End Try
End Function
Print Ratio(6, 3); Ratio(6, 0); " "; Err   ' expect: 2-2 7
Dim v(2)
For i = 0 To 3
  Try
    If i = 3 Then Exit For
    Try
      Print v(i);
    Catch
      Error "inner"
    End Try
  Catch
    Print " "; ErrMsg$; Err;
  End Try
Next
Print                                      ' expect: 00 inner8
Try : Error 53 : Catch : Print Err : End Try   ' expect: 53
Try : Print "fine"; : End Try
Print Err                                  ' expect: fine0
