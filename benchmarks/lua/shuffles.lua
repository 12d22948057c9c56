local total = 0
local function hanoi(discs, from, to, spare)
  if discs > 0 then
    hanoi(discs - 1, from, spare, to)
    if to == 3 then total = total + 1 end
    return hanoi(discs - 1, spare, to, from)
  end
end
local function euclid(a, b)
  while b ~= 0 do a, b = b, a % b end
  return a
end
print("go")
hanoi(21, 1, 3, 2)
for n = 1, 200000 do total = total + euclid(360, n) end
print(total)
