local function make_debouncer(patience, on_press)
  local stable, run = false, 0
  return function(level)
    if level == stable then
      run = 0
    elseif run < patience then
      run = run + 1
    else
      stable, run = level, 0
      if level then on_press() end
    end
  end
end
local presses = 0
local function press() presses = presses + 1 end
local quick, steady = make_debouncer(1, press), make_debouncer(5, press)
local function contact(time)
  local phase = time & 63
  if phase < 16 then return phase & 7 < 4 else return phase < 40 end
end
print("go")
for time = 0, 1999999 do
  local level = contact(time)
  quick(level)
  steady(level)
end
print(presses)
