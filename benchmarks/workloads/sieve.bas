' Loops over an array: the primes below 200, fifty times.
size = 200
Dim marks(200)
Sub CountPrimes()
  For i = 0 To size - 1
    marks(i) = True
  Next
  For i = 2 To size - 1
    If marks(i) Then
      For multiple = i + i To size - 1 Step i
        marks(multiple) = False
      Next
      CountPrimes = CountPrimes + 1
    End If
  Next
End Sub
Print "go"
found = 0
For round = 1 To 50
  found = CountPrimes()
Next
Print found
