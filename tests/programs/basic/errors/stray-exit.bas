Do
  Exit For   ' error: `Exit For` is not in a `For` loop
Loop
