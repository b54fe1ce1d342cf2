-- Replaces small trees in a long-lived table, so that the collector marks and sweeps without end.
local function tree(depth)
  if depth == 0 then return {} end
  return {tree(depth - 1), tree(depth - 1)}
end

local live, x = {}, 1
for i = 1, 3000 do live[i] = tree(3) end
while true do
  x = x * 48271 % 2147483647
  live[1 + x % 3000] = tree(3)
end
