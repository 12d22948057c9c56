' A file is included once, and a library of one's own is found beside the program.
Include "parts/shapes.bas"
Include "parts/shapes.bas"
Import parts.counter
Print Area(sides); " "; Limit        ' expect: 16 3
Sub Tell(count, isFull)
  Print count; isFull; " ";
End Sub
counter = MakeCounter(Tell)
For i = 1 To Limit : CounterAdd counter : Next
Print Describe$(True); Describe$(sides < 0); Twice(sides + 1)   ' expect: 10 20 3-1 onoff10
