local function weekday(year, month, day)
  if month < 3 then month, year = month + 12, year - 1 end
  return (day + 13 * (month + 1) // 5 + year + year // 4 - year // 100 + year // 400) % 7
end
local function is_prime(n)
  local divisor = 2
  while divisor * divisor <= n do
    if n % divisor == 0 then return false end
    divisor = divisor + 1
  end
  return true
end
print("go")
local count = 0
for year = 2000, 149999 do
  if is_prime(year) then count = count + 100 end
  for month = 1, 12 do
    if weekday(year, month, 13) == 6 then count = count + 1 end
  end
end
print(count)
