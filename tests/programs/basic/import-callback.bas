' A library's procedure can be given a Function to call.
Import "srfi/132"
Function Later(a, b) As Boolean
  Later = a > b
End Function
Dim v(3) = (2, 3, 1)
VectorSort! Later, v
Print v(0); v(1); v(2)                                               ' expect: 321
