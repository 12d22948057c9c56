' A loop sees what a handler assigns, though nothing in the loop itself does.
rung = False
Sub Ring()
  rung = True
  DetachTimer 1
End Sub
AttachTimer 1, Ring, 5
Do
Loop Until rung
Print "rung"   ' expect: rung
