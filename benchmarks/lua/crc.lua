local packet = {}
for i = 1, 25000 do packet[i] = 0 end
local function crc_byte(crc, byte)
  crc = crc ~ (byte << 8)
  for _ = 1, 8 do
    if crc & 0x8000 == 0 then crc = crc << 1 else crc = ((crc << 1) ~ 0x1021) & 0xffff end
  end
  return crc
end
local function checksum(bytes)
  local crc = 0xffff
  for i = 1, #bytes do crc = crc_byte(crc, bytes[i]) end
  return crc
end
print("go")
local all = 0
for number = 0, 19 do
  packet[number + 1] = number * 13
  all = all ~ checksum(packet)
end
print(all)
