' Moves a tower of eleven discs, which shuffles three arguments; a sum of the moves.
sum = 0
Sub Move(discs, source, target, spare)
  If discs > 0 Then
    Move discs - 1, source, spare, target
    sum = (sum + 3 * source + target) And 8191
    Move discs - 1, spare, target, source
  End If
End Sub
Print "go"
Move 11, 0, 2, 1
Print sum
