local integral, previous = 0.0, 0.0
local function clamp(x, low, high)
  if x < low then return low elseif x > high then return high else return x end
end
local function control(deviation)
  integral = clamp(integral + deviation * 0.1, -50.0, 50.0)
  local slope = (deviation - previous) / 0.1
  previous = deviation
  return clamp(4.0 * deviation + 0.8 * integral + 0.05 * slope, 0.0, 100.0)
end
print("go")
local heat, settled = 20.0, 0
for _ = 1, 1000000 do
  if heat > 59.0 and heat < 61.0 then settled = settled + 1 end
  heat = heat + (control(60.0 - heat) * 0.02 - (heat - 20.0) * 0.01)
end
print(settled)
