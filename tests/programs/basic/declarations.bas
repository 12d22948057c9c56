' A type, from `As` or from a name's last character, converts whatever is assigned.
Dim a As Integer = 2.5, b As Single, c$, d As Byte = 257, e As Boolean = 7
Print a; " "; b; " ["; c$; "] "; d; " "; e   ' expect: 3 0.000000 [] 1 -1
n% = 7 / 2 : n! = 3 : n$ = "three" : n = 1
Print n%; " "; n!; " "; n$; " "; n           ' expect: 4 3.000000 three 1
Dim Shared big&, Integer_ As Long
Dim Float x = 1, y = 2
Print x + y; " "; 2!; " "; &B101; " "; &O17  ' expect: 3.000000 2.000000 5 15
Const mask = 1 Shl 4 Or 1, title$ = "T", turn = 2 * Pi
Print mask; title$; turn                     ' expect: 17T6.283185
If a = 3 Then
  said$ = "yes"
Else
  said$ = "no"
End If
Print said$                                  ' expect: yes
For i% = 1 To 3 : dots$ = dots$ + "." : Next i%
Print dots$                                  ' expect: ...
Sub Count()
  Static calls = 10, seen(2)
  Local step_ = 1
  calls = calls + step_
  seen(1) = seen(1) + 2
  Count = calls + seen(1)
End Sub
Print Count(); " "; Count()                  ' expect: 13 16
