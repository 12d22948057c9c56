' Subs return through their name or Return, and may call themselves anywhere.
Sub Fib(n)
  If n < 2 Then
    Fib = n
    Exit Sub
  End If
  Fib = Fib(n - 1) + Fib(n - 2)
End Sub
Sub IsEven(n)
  If n = 0 Then Return True
  Return IsOdd(n - 1)
End Sub
Sub IsOdd(n)
  If n = 0 Then Return False
  Return IsEven(n - 1)
End Sub
Sub Root(n)
  For Root = 0 To n
    If Root * Root >= n Then Return
  Next
End Sub
Sub Say(a, b)
  Print a; ","; b
End Sub
Sub Hello()
  Print "hello"
End Sub
Print Fib(10)            ' expect: 55
Print IsEven(5001)       ' expect: 0
Print Root(49)           ' expect: 7
Say 1, 2                 ' expect: 1,2
Say(3, 4)                ' expect: 3,4
Say (1 + 2) * 3, (4)     ' expect: 9,4
Hello                    ' expect: hello
Print Hello()
' expect: hello
' expect: 0
