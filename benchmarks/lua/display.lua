local segments = { 0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f }
local function lit(pattern)
  if pattern == 0 then return 0 else return 1 + lit(pattern & (pattern - 1)) end
end
local function spell(number)
  local patterns = {}
  while number > 0 do
    patterns[#patterns + 1] = segments[number % 10 + 1]
    number = number // 10
  end
  return patterns
end
print("go")
local total = 0
for reading = 0, 149999 do
  local patterns = spell(reading * 5000 // 1023)
  for i = 1, #patterns do total = total + lit(patterns[i]) end
end
print(total)
