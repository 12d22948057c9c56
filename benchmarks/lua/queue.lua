local function put(ring, item)
  if ring.count < 16 then
    ring.items[ring.tail + 1] = item
    ring.tail = (ring.tail + 1) % 16
    ring.count = ring.count + 1
  end
end
local function take(ring)
  local item = ring.items[ring.head + 1]
  ring.head = (ring.head + 1) % 16
  ring.count = ring.count - 1
  return item
end
local inbox, sum = { items = {}, head = 0, tail = 0, count = 0 }, 0
print("go")
for time = 0, 1499999 do
  if time & 31 < 12 then
    put(inbox, time & 255)
    put(inbox, 10)
  end
  if inbox.count > 0 then sum = (sum + take(inbox)) & 4095 end
end
print(sum)
