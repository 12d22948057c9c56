' Positions count from 1, and a count beyond the end takes what there is.
s$ = "Hello" + ", " + "Wörld"
Print s$; Len(s$); Len("")                                  ' expect: Hello, Wörld120
Print Left$(s$, 2); "|"; Right$(s$, 3); "|"; Mid$(s$, 8); "|"; Mid$(s$, 2, 3)   ' expect: He|rld|Wörld|ell
Print Left$("ab", 9); Right$("cd", 9); Mid$("ef", 5); Mid$("gh", 2, 9); Left$("x", 0)   ' expect: abcdh
Print Instr(s$, "l"); Instr(5, s$, "l"); Instr(s$, "z"); Instr("aab", "ab")   ' expect: 31102
Mid$(s$, 1, 1) = "Jam" : Mid$(s$, 11) = "kings"
Print s$                                                    ' expect: Jello, Wörki
