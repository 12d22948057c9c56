local line, x, y, byte = "X120 Y-45 F900 X-7 Y38;", 0, 0, string.byte
local function obey(letter, value)
  if letter == 88 then x = x + value elseif letter == 89 then y = y + value end
end
local function parse(text)
  local letter, sign, value = 32, 1, 0
  for i = 1, #text do
    local char = byte(text, i)
    if char >= 48 and char <= 57 then
      value = value * 10 + char - 48
    elseif char == 45 then
      sign = -1
    elseif char >= 65 then
      letter, sign, value = char, 1, 0
    else
      obey(letter, sign * value)
      letter, sign, value = 32, 1, 0
    end
  end
end
print("go")
for _ = 1, 100000 do parse(line) end
print(x + y)
