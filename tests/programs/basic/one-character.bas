' Mid$ of one character, and its Asc, copy nothing, and must agree with the general case.
s$ = "Hé!"
one = Len("x")
For i = 1 To 4
  Print Mid$(s$, i, 1) = Mid$(s$, i, one); Asc(Mid$(s$, i, 1)) - Asc(Mid$(s$, i, one));
Next
Print                                                       ' expect: -10-10-10-10
Print Mid$(s$, 1.6, 1); Asc(Mid$(s$, 3, 1)); Len(Mid$(s$, 9, 1))   ' expect: é330
t$ = Mid$(s$, 1, 1) : Mid$(t$, 1, 1) = "J"
Print s$; t$                                                ' expect: Hé!J
Try
  Print Mid$(s$, one - 1, 1)
Catch
  Print "before the start"                                  ' expect: before the start
End Try
Print Instr("abc", ""); Instr("ab", "abc"); Instr("abcab", "cab"); Instr(5, "abcab", "b")   ' expect: 1035
