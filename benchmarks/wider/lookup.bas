' Counts 1,500 events by their code in a table of keys and values; the count of the commonest.
Dim codes(32)
Dim counts(32)
used = 0
Sub Find(code)
  For i = used - 1 To 0 Step -1
    If codes(i) = code Then Return i
  Next
  codes(used) = code
  Find = used
  used = used + 1
End Sub
Print "go"
seed = 1
For event = 1 To 1500
  entry = Find(seed \ 50)
  counts(entry) = counts(entry) + 1
  seed = (seed * 13 + 7) Mod 1021
Next
most = 0
For entry = 0 To used - 1
  If counts(entry) > most Then most = counts(entry)
Next
Print most
