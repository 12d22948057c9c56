local total = 0
local function product_down(n)
  local product = 1
  for factor = n, 1, -1 do product = product * factor end
  return product
end
local function add_factorial(n) total = total + product_down(n) end
local function each_between(visit, from, to)
  for n = from, to do visit(n) end
end
local function again(count, action)
  for _ = 1, count do action() end
end
print("go")
again(300000, function()
  total = 0
  each_between(add_factorial, 1, 7)
end)
print(total)
