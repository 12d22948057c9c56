' Input reads numbers and strings, and Line Input a line as it is.
' input: 12
' input:  Ada , 2.5,x
' input:  a, b
Input "Age"; age
Input "Who: ", name$, height, count%
Line Input text$
Print Fix(age) + 1; name$; Fix(height * 10); count%; "["; text$; "]"   ' expect: Age? Who: 13Ada250[ a, b]
