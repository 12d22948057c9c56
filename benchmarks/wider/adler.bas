' The Adler checksums of a 64-byte block as it changes; their two halves, folded together.
Dim block(64)
For i = 0 To 63
  block(i) = 200
Next
Sub Adler(bytes(), count)
  low = 1 : high = 0
  For i = 0 To count - 1
    low = (low + bytes(i)) Mod 65521
    high = (high + low) Mod 65521
  Next
  Return low Xor high
End Sub
Sub WordSum(bytes(), count)
  sum = 0
  For i = 0 To count - 2 Step 2
    sum = (sum + 256 * bytes(i) + bytes(i + 1)) And &HFFFF
  Next
  Return sum
End Sub
Print "go"
all = 0
For round = 0 To 11
  block(round) = round * 19
  all = all Xor Adler(block, 64) Xor WordSum(block, 64)
Next
Print all
