' Arrays start as zeros and are passed by reference; other values are copied.
Sub Fill(items(), count)
  Do While count > 0
    count = count - 1
    Store items, count
  Loop
End Sub
Sub Store(items(), index)
  Let items(index) = index * index
End Sub
Sub Depth(n)
  Dim own(1)
  own(0) = n
  If n > 0 Then Depth n - 1
  Print own(0);
End Sub
size = 4
Dim squares(size)
Print squares(0); squares(3)     ' expect: 00
Fill squares(), size
Print squares(2); squares(3); " "; size   ' expect: 49 4
Depth 3
Print                            ' expect: 0123
