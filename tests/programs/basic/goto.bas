' GoTo goes back, forward, past declarations and out of blocks.
n = 0
again: n = n + 1
If n < 3 Then GoTo AGAIN
Print n                  ' expect: 3
GoTo past
skipped = 9
past:
Print skipped            ' expect: 0
For i = 1 To 9
  Dim scratch(3)
  If i = 2 Then GoTo $next
  Do
    If i = 4 Then GoTo out
  Loop Until True
  Print i;
$next: Next
out: Print " "; Count(4) ' expect: 13 10
Sub Count(n)
  GoTo check
again:
  Count = Count + n
  n = n - 1
check:
  If n > 0 Then GoTo again
End Sub
