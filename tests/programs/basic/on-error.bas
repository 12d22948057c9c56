' QBasic's and MMBasic's ways to catch an error.
Sub Share(n)
  On Error Resume Next
  Share = -1
  Share = 12 \ n
  Share = Share * 2
End Sub
Print Share(4); Share(0)                ' expect: 6-2
zero = 0
On Error Skip
x = 1 \ zero
Print MM.ErrNo; x; Len(MM.ErrMsg$) > 0  ' expect: 70-1
On Error Clear
Print Err                               ' expect: 0
On Error GoTo mend
For i = 1 To 2
  Print 10 \ zero; " ";
  Error 99
  zero = 0
Next
Error 100
Print "skipped"
finish:
Print "done"                            ' expect: 2 next 2 next done
End
mend:
Select Case Err
  Case 7: zero = 5 : Resume
  Case 99: Print "next "; : Resume Next
End Select
Resume finish
