local seed = 1
local function sample()
  seed = (seed * 13 + 7) % 1021
  return seed - 512
end
local function root(n)
  local guess = 512
  while true do
    local better = (guess + n // guess) // 2
    if better >= guess then return guess end
    guess = better
  end
end
local function measure()
  local squares, peak = 0, 0
  for _ = 1, 64 do
    local volts = sample()
    squares = squares + volts * volts
    if volts < 0 then volts = -volts end
    if volts > peak then peak = volts end
  end
  return root(squares // 64) + peak
end
print("go")
local total = 0
for _ = 1, 40000 do total = total + measure() end
print(total)
