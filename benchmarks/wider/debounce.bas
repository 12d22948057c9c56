' Two debouncers, each an array, watch bouncing contacts for 4,000 samples; the presses they see.
Dim quick(2)
Dim steady(2)
presses = 0
Sub Debounce(state(), patience, level)
  If level = state(0) Then
    state(1) = 0
  ElseIf state(1) < patience Then
    state(1) = state(1) + 1
  Else
    state(0) = level
    state(1) = 0
    If level Then presses = presses + 1
  End If
End Sub
Sub Contact(time)
  phase = time And 63
  Return Iif(phase < 16, (phase And 7) < 4, phase < 40)
End Sub
Print "go"
For time = 0 To 3999
  level = Contact(time)
  Debounce quick, 1, level
  Debounce steady, 5, level
Next
Print presses
