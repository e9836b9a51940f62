-- Vectors and matrices beside hand-unrolled Lua tables, and mvp.points beside loops.
local harness = require "bench.harness"
local loops = require "loops"
local mvp = require "mvp"

local COUNT, ROUNDS = 500000, 11

-- The fastest form that keeps the operators: named fields for a vector, and a flat list for a matrix.
local vector, matrix = {}, {}
function vector.__add(a, b)
  return setmetatable({ x = a.x + b.x, y = a.y + b.y, z = a.z + b.z }, vector)
end

local sums = {}
for i = 0, 15 do
  local row, column = i // 4 * 4, i % 4
  sums[i + 1] = ("a[%d] * b[%d] + a[%d] * b[%d] + a[%d] * b[%d] + a[%d] * b[%d]"):format(
    row + 1,
    column + 1,
    row + 2,
    column + 5,
    row + 3,
    column + 9,
    row + 4,
    column + 13
  )
end
matrix.__mul = load(
  ("local set, class = ... return function(a, b) return set({%s}, class) end"):format(table.concat(sums, ", "))
)(setmetatable, matrix)

local function repeated(expression, a, b)
  local run =
    load(("local a, b, count = ... local result for _ = 1, count do result = %s end return result"):format(expression))
  return function()
    return run(a, b, COUNT)
  end
end

local row = harness.table(
  "Single values",
  { "operation", "Lua tables ns", "mvp ns", "ratio" },
  { "`%s`", "%.1f", "%.1f", "**%.2fx**" }
)
local function compare(name, expression, plain, ours)
  local theirs, mine =
    harness.race(ROUNDS, { repeated(expression, plain, plain), repeated(expression, ours, ours) }, collectgarbage)
  row(name, 1e9 * theirs / COUNT, 1e9 * mine / COUNT, theirs / mine)
end

local m = mvp.translate(1, 2, 3) * mvp.rotate({ 1, 2, 3 }, 0.5)
local plain_vector, plain_matrix =
  setmetatable({ x = 1.5, y = 2.5, z = 3.5 }, vector), setmetatable(m:to_rows(), matrix)
assert(mvp.mat4(plain_matrix * plain_matrix):approx(m * m))
compare("vec3 + vec3", "a + b", plain_vector, mvp.vec3(1.5, 2.5, 3.5))
compare("mat4 * mat4", "a * b", plain_matrix, m)
compare("v.x", "a.x", plain_vector, mvp.vec3(1.5, 2.5, 3.5))

local vectors = {}
for i = 1, 1000000 do
  vectors[i] = mvp.vec3(math.random(), math.random(), math.random())
end
local points = mvp.points(vectors)
local cglm, copy, packed = loops.cglm(points:pack "float32"), loops.copy(points:pack "float64"), m:pack()
assert(math.abs(cglm(packed) - (m * points)[#points].x) < 1e-5)

local times = {
  harness.race(ROUNDS, {
    function()
      return m * points
    end,
    function()
      local moved = {}
      for i = 1, #vectors do
        moved[i] = m * vectors[i]
      end
      return moved
    end,
    function()
      cglm(packed)
    end,
    copy,
  }, collectgarbage),
}
row = harness.table(
  "A million points",
  { "method", "ms", "its time over that of `m * points`" },
  { "%s", "%.2f", "**%.2fx**" }
)
for i, name in ipairs {
  "`m * points` (doubles, a new array)",
  "a Lua loop over vec3s",
  "a cglm loop (floats, no allocation)",
  "`memcpy` of the same bytes (no allocation)",
} do
  row(name, 1e3 * times[i], times[i] / times[1])
end
