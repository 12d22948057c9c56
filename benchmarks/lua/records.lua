local balls, bounces = {}, 0
for n = 1, 8 do balls[n] = { x = n * 12, y = n * 5, dx = n, dy = 9 - n } end
local function reflected(speed, place, limit)
  if place < 0 or place > limit then
    bounces = bounces + 1
    return -speed
  end
  return speed
end
local function move(ball)
  ball.x = ball.x + ball.dx
  ball.y = ball.y + ball.dy
  ball.dx = reflected(ball.dx, ball.x, 127)
  ball.dy = reflected(ball.dy, ball.y, 63)
end
print("go")
for _ = 1, 120000 do
  for n = 1, #balls do move(balls[n]) end
end
print(bounces)
