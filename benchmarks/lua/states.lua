local state, timer, asked = "green", 0, false
local function enter(following) state, timer = following, 0 end
local function tick(pressed)
  timer = timer + 1
  if pressed then asked = true end
  if state == "green" then
    if asked and timer > 20 then enter("amber") end
  elseif state == "amber" then
    if timer > 3 then enter("walk") end
  elseif state == "walk" then
    asked = false
    if timer > 10 then enter("flashing") end
  elseif timer > 5 then
    enter("green")
  end
end
print("go")
local walking = 0
for now = 0, 2999999 do
  tick(now & 63 == 5)
  if state == "walk" then walking = walking + 1 end
end
print(walking)
