-- Lua's strings cannot be changed, so the buffer holds codes.
local text, digits = { ("           "):byte(1, -1) }, { ("0123456789ABCDEF"):byte(1, -1) }
local function put_digits(at, number, base)
  text[at] = digits[number // base + 1]
  text[at + 1] = digits[number % base + 1]
end
local function format(seconds, status)
  put_digits(1, seconds // 3600, 10)
  text[3] = 58
  put_digits(4, seconds // 60 % 60, 10)
  text[6] = 58
  put_digits(7, seconds % 60, 10)
  put_digits(10, status, 16)
end
print("go")
local sum = 0
for line = 0, 299999 do
  format(line % 150 * 211, line % 150)
  for i = 1, #text do sum = (sum + text[i]) & 8191 end
end
print(sum)
