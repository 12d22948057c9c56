local window, at, sum = {}, 0, 0
for i = 1, 16 do window[i] = 0 end
local function smooth(reading)
  sum = sum - window[at + 1] + reading
  window[at + 1] = reading
  at = (at + 1) % 16
  return sum // 16
end
print("go")
local reading, high = 1, 0
for _ = 1, 3000000 do
  if smooth(reading) > 520 then high = high + 1 end
  reading = (reading * 13 + 7) % 1021
end
print(high)
