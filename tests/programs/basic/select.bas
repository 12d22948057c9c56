' Select Case computes its value once, and runs the first arm that matches.
Function Size$(n)
  Select Case n
    Case Is < 0: word$ = "negative"
    Case 0, 1, 4 To 6
      word$ = "few"
    Case > 99, 50
      word$ = "many"
    Case Else
      word$ = "some"
  End Select
  Size$ = word$
End Function
For n = -1 To 7 Step 2 : Print Size$(n); " "; : Next
Print Size$(50); " "; Size$(99.5)   ' expect: negative few some few some many many
Sub Once()
  Print "once ";
  Once = "kiwi"
End Sub
Select Case Once()
  Case "apple", "pear": Print "orchard"
  Case "a" To "m": Print "first half"   ' expect: once first half
  Case "kiwi": Print "too late"
End Select
For i = 1 To 9
  Select Case i
    Case 3: Exit For
  End Select
  Print i;
Next
Print                                   ' expect: 12
