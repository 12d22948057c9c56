' Calls that reorder their arguments: the towers of Hanoi with ten discs, and Euclid's algorithm.
ontoLast = 0
Sub Hanoi(discs, source, target, spare)
  If discs > 0 Then
    Hanoi discs - 1, source, spare, target
    If target = 3 Then ontoLast = ontoLast + 1
    Hanoi discs - 1, spare, target, source
  End If
End Sub
Sub Euclid(a, b)
  If b = 0 Then Return a
  Return Euclid(b, a Mod b)
End Sub
Print "go"
Hanoi 10, 1, 3, 2
total = ontoLast
For n = 1 To 200
  total = total + Euclid(360, n)
Next
Print total
