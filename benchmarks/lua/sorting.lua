local readings, seed = {}, 1
for i = 1, 41 do readings[i] = 0 end
local function fill(items)
  for i = 1, #items do
    seed = (seed * 13 + 7) % 1021
    items[i] = seed
  end
end
local function insertion_sort(items)
  for i = 2, #items do
    local item, j = items[i], i
    while j > 1 and items[j - 1] > item do
      items[j] = items[j - 1]
      j = j - 1
    end
    items[j] = item
  end
end
print("go")
local total = 0
for _ = 1, 8000 do
  fill(readings)
  insertion_sort(readings)
  total = total + readings[21]
end
print(total)
