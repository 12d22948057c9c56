' Positions count from 1, and a count beyond the end takes what there is.
s$ = "Hello" + ", " + "Wörld"
Print s$; Len(s$); Len("")                                  ' expect: Hello, Wörld120
Print Left$(s$, 2); "|"; Right$(s$, 3); "|"; Mid$(s$, 8); "|"; Mid$(s$, 2, 3)   ' expect: He|rld|Wörld|ell
Print Left$("ab", 9); Right$("cd", 9); Mid$("ef", 5); Mid$("gh", 2, 9); Left$("x", 0)   ' expect: abcdh
Print Instr(s$, "l"); Instr(5, s$, "l"); Instr(s$, "z"); Instr("aab", "ab")   ' expect: 31102
Print UCase$("az{AZ@"); LCase$("az[AZ@")                    ' expect: AZ{AZ@az[az@
Print "["; Trim$("  a b "); "|"; LTrim$(" a "); "|"; RTrim$(" a "); "|"; Trim$("  "); "]"   ' expect: [a b|a | a|]
Print String$(3, "*"); String$(2, 45); Space$(1); Spc(1); "."   ' expect: ***--  .
Print Word$("  set  pin 13", 2); Word$("a b", 3); Word$("a b", 2)   ' expect: pinb
Print Field$("a, b ,,d", 2); Field$("a,b", 3); Field$("x--y", 2, "--")   ' expect: by
Print Replace$("a-b-c", "-", "+-"); Replace$("d", "", "x")  ' expect: a+-b+-cd
Mid$(s$, 1, 1) = "Jam" : Mid$(s$, 11) = "kings"
Print s$                                                    ' expect: Jello, Wörki
Print "abc" < "abd"; "ab" < "abc"; "b" <= "abc"; "" >= ""   ' expect: -1-10-1
Sub Sum(a, b)
  Sum = a + b
End Sub
Print Sum("1", "2"); " "; Sum(1, 2); " "; Sum("a", "") > Sum("", "B")   ' expect: 12 3 -1
Print IsDigit("7"); IsDigit(""); IsHexDigit("f"); IsHexDigit("g"); IsAlpha(65); IsAlpha("[")   ' expect: -10-10-10
Print IsUpper("a"); IsLower("a"); IsSpace(9); IsPunct("!"); IsAlphaNumeric("_"); IsPrintable(127)   ' expect: 0-1-1-100
