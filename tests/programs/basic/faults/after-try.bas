Sub F(n)
  Try
    Return n
  Catch
    Print "stale"
  End Try
End Sub
Print 1 \ F(0)   ' fault: division by zero
