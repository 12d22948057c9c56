local block = {}
for i = 1, 200000 do block[i] = 200 end
local function adler(bytes)
  local low, high = 1, 0
  for i = 1, #bytes do
    low = (low + bytes[i]) % 65521
    high = (high + low) % 65521
  end
  return low ~ high
end
local function word_sum(bytes)
  local sum = 0
  for i = 1, #bytes, 2 do sum = (sum + 256 * bytes[i] + bytes[i + 1]) & 0xffff end
  return sum
end
print("go")
local all = 0
for round = 0, 11 do
  block[round + 1] = round * 19
  all = all ~ adler(block) ~ word_sum(block)
end
print(all)
