local counts
local function count(code)
  local entry = counts
  while entry and entry[1] ~= code do entry = entry[3] end
  if entry then entry[2] = entry[2] + 1 else counts = { code, 1, counts } end
end
print("go")
local seed, most = 1, 0
for _ = 1, 800000 do
  count(seed // 50)
  seed = (seed * 13 + 7) % 1021
end
while counts do most, counts = math.max(most, counts[2]), counts[3] end
print(most)
