local state = 0
local function filter(reading)
  state = state + (reading * 256 - state) // 8
  return (state + 128) >> 8
end
print("go")
local reading, total = 0, 0
for _ = 1, 3000000 do
  total = total + filter(reading)
  reading = (reading + 37) & 1023
end
print(total)
