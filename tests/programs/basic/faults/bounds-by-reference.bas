Sub Before(items(), index)
  Before = items(index - 1)   ' fault: out of range
End Sub
Dim a(3)
Print Before(a, 1)   ' expect: 0
Print Before(a, 0)
