' Read takes the items of every Data in turn, wherever they stand.
Dim v(2)
Read n, name$, v(1), plain$
Print Fix(n); name$; v(1) = 2.5; plain$   ' expect: -1one, two-1two words
Data -1, "one, two", 2.5, two words
bytes:
Data 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, &HFF
Data 1000
Restore bytes
sum = 0
For i = 1 To 18 : Read n : sum = sum + n : Next
Print Fix(sum)                          ' expect: 1391
Restore
Read n
Print Fix(n)                            ' expect: -1
