local frame, abs = {}, math.abs
for i = 1, 128 do frame[i] = 0 end
local function flip(x, y)
  local index = x + y // 8 * 32 + 1
  frame[index] = frame[index] ~ (1 << y % 8)
end
local function line(x, y, x1, y1)
  local dx, dy = abs(x1 - x), -abs(y1 - y)
  local step_x, step_y, slip = x < x1 and 1 or -1, y < y1 and 1 or -1, dx + dy
  while true do
    flip(x, y)
    if x == x1 and y == y1 then return end
    local twice = 2 * slip
    if twice >= dy then x, slip = x + step_x, slip + dy end
    if twice <= dx then y, slip = y + step_y, slip + dx end
  end
end
print("go")
for n = 0, 24015 do
  line(3, 5, 31, n % 16 * 2)
  line(28, 30, n % 16 * 2, 0)
end
local sum = 0
for i = 1, 128 do sum = sum + frame[i] end
print(sum)
