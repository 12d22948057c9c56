local size = 10
local function safe(row, placed)
  local distance = 1
  while placed do
    local other = placed[1]
    if other == row or other == row + distance or other + distance == row then return false end
    distance, placed = distance + 1, placed[2]
  end
  return true
end
local function solve(column, placed)
  if column == size then return 1 end
  local found = 0
  for row = 1, size do
    if safe(row, placed) then found = found + solve(column + 1, { row, placed }) end
  end
  return found
end
print("go")
print(solve(0, nil))
