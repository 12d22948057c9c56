Do
  If True Then   ' error: `End If` must come before `Loop`
Loop
