' Puts 40 keys in a binary search tree, and folds over it in two ways, twenty times.
Dim keys(41) : Dim left(41) : Dim right(41)
used = 0
Sub Insert(tree, key)
  If tree = 0 Then
    used = used + 1
    keys(used) = key
    Return used
  End If
  If key < keys(tree) Then
    left(tree) = Insert(left(tree), key)
  Else
    right(tree) = Insert(right(tree), key)
  End If
  Return tree
End Sub
Sub Above(tree, limit, count)
  If tree = 0 Then Return count
  count = Above(left(tree), limit, count)
  If keys(tree) > limit Then count = count + 1
  Return Above(right(tree), limit, count)
End Sub
Sub Hashed(tree, hash)
  If tree = 0 Then Return hash
  hash = Hashed(left(tree), hash)
  Return Hashed(right(tree), (hash + hash + keys(tree)) And 255)
End Sub
Print "go"
root = 0
key = 50
For count = 1 To 40
  root = Insert(root, key)
  key = (key * 13 + 7) Mod 101
Next
total = 0
For limit = 0 To 95 Step 5
  total = total + Above(root, limit, 0) + Hashed(root, limit)
Next
Print total
