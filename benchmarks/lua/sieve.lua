local size, marks, found = 200, {}, 0
print("go")
for _ = 1, 10000 do
  for i = 1, size do marks[i] = true end
  found = 0
  for i = 2, size - 1 do
    if marks[i] then
      for multiple = i + i, size - 1, i do marks[multiple] = false end
      found = found + 1
    end
  end
end
print(found)
