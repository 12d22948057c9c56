local function insert(tree, key)
  if not tree then return { key } end
  if key < tree[1] then return { tree[1], insert(tree[2], key), tree[3] } end
  return { tree[1], tree[2], insert(tree[3], key) }
end
local function fold(visit, so_far, tree)
  if not tree then return so_far end
  return fold(visit, visit(fold(visit, so_far, tree[2]), tree[1]), tree[3])
end
print("go")
local keys, key, total = nil, 50, 0
for _ = 1, 40 do keys, key = insert(keys, key), (key * 13 + 7) % 101 end
for limit = 0, 99995, 5 do
  total = total
    + fold(function(count, key) return key > limit and count + 1 or count end, 0, keys)
    + fold(function(hash, key) return (hash + hash + key) & 255 end, limit, keys)
end
print(total)
