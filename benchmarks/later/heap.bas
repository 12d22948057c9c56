' A priority queue of deadlines as a binary heap; a sum of them as they come out.
Dim heap(32)
size = 0
Sub Push(value)
  at = size
  Do While at > 0
    parent = (at - 1) \ 2
    If heap(parent) <= value Then Exit Do
    heap(at) = heap(parent) : at = parent
  Loop
  heap(at) = value : size = size + 1
End Sub
Sub Pop()
  size = size - 1
  first = heap(0) : value = heap(size) : at = 0
  Do While at + at + 1 < size
    child = at + at + 1
    If child + 1 < size Then If heap(child + 1) < heap(child) Then child = child + 1
    If heap(child) >= value Then Exit Do
    heap(at) = heap(child) : at = child
  Loop
  heap(at) = value
  Return first
End Sub
Print "go"
sum = 0
For n = 0 To 399
  Push n + n * 37 Mod 101
  If size > 24 Then sum = (sum + Pop()) And 8191
Next
Print sum
