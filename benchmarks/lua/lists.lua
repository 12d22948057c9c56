local function count_down(n)
  local list
  for i = n, 1, -1 do list = { i, list } end
  return list
end
local function map_onto(f, items)
  local list
  while items do list, items = { f(items[1]), list }, items[2] end
  return list
end
local function fold_left(f, acc, items)
  while items do acc, items = f(acc, items[1]), items[2] end
  return acc
end
local function adder(k) return function(x) return x + k end end
local function add(a, b) return a + b end
print("go")
local best = 0
for left = 60000, 1, -1 do
  local sum = fold_left(add, 0, map_onto(adder(left), count_down(20)))
  if sum > best then best = sum end
end
print(best)
