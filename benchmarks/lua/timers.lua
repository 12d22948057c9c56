local start, periods, runs = 86400000, { 50, 120, 1000 }, 0
local last_run = { start, start, start }
local function poll(now)
  for job = 1, 3 do
    if now - last_run[job] >= periods[job] then
      last_run[job] = last_run[job] + periods[job]
      runs = runs + 1
    end
  end
end
print("go")
for now = start, start + 10000000, 7 do poll(now) end
print(runs)
