' And, Or, Xor and Iif compute all their operands, in order.
Sub Noisy(value)
  Print "<"; value; ">";
  Noisy = value
End Sub
Print Noisy(1) > 5 And Noisy(2) > 0    ' expect: <1><2>0
Print Noisy(1) > 0 Or Noisy(2) > 5     ' expect: <1><2>-1
Print Noisy(1) > 0 Xor Noisy(2) > 0    ' expect: <1><2>0
If False And Noisy(3) = 3 Then Print "no"
Print                                  ' expect: <3>
Print Iif(Noisy(0), Noisy(4), Noisy(5))   ' expect: <0><4><5>5
Print Iif(0.25, "yes", "no")           ' expect: yes
For n = 0 To 3
  Print n > 0 And n < 3; n = 0 Or n = 3; Not n = 2; " ";
Next
Print "."                              ' expect: 0-1-1 -10-1 -100 0-1-1 .
