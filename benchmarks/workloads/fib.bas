' Plain calls and returns.
Sub Fib(n)
  If n < 2 Then
    Fib = n
  Else
    Fib = Fib(n - 1) + Fib(n - 2)
  End If
End Sub
Print "go"
Print Fib(20)
