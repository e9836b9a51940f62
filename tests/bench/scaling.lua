-- That time and memory grow no faster than the work. Each case is a process, beside a smaller twin.
local harness = require "bench.harness"
local models = require "bench.models"

local row = harness.table(
  "Scaling",
  { "case", "work", "time", "peak memory", "small", "large" },
  { "%s", "%.0fx", "**%.1fx**", "**%.1fx**", "%s", "%s" }
)

-- `code` defines `run`, given `size`. Only `run` is timed.
local function compare(name, work, code, small, large)
  local commands = {}
  for i, size in ipairs { small, large } do
    local script = ([[local mvp, twin, scenes, size = require "mvp", require "peers.twin", require "bench.scenes", %q
      local rounds = 3 %s print((require("bench.harness").race(rounds, { run }, collectgarbage)))]]):format(
      size,
      code
    )
    commands[i] = ("%s -e %s"):format(harness.quoted(os.getenv "MVP_BUILD" .. "/mvp"), harness.quoted(script))
  end
  local a, b = harness.race_commands(1, commands)
  local function summary(result)
    return ("%.0f ms, %.0f MiB"):format(1e3 * result.output, result.megabytes)
  end
  row(name, work, b.output / a.output, b.megabytes / a.megabytes, summary(a), summary(b))
end

compare(
  "drawing 1M and 10M triangles",
  10,
  "local run = twin.with_mvp(scenes.torus(1000 * size // 100, 500 * size // 100))",
  100,
  316
)
compare("2,000 and 20,000 draws", 10, "local run = twin.with_mvp(scenes.crowd(size))", 10, 100)
compare(
  "1920x1080 and 7680x4320",
  16,
  "local scene = scenes.torus(265, 132) scene.width, scene.height = 1920 * size, "
    .. "1080 * size local run = twin.with_mvp(scene)",
  1,
  4
)
for _, format in ipairs { "obj", "stl", "ply" } do
  compare(
    ("loading 1M and 10M triangles of %s"):format(format:upper()),
    10,
    "local function run() mvp.mesh.load(size) end",
    models.torus("1M", format),
    models.torus("10M", format)
  )
end
compare(
  "a GIF of 100 and of 1,000 frames",
  10,
  ([[rounds = 1
  local scene = mvp.scene() local node = scene:add { mesh = mvp.mesh.torus() }
  local function run() mvp.animate { scene = scene, output = %q, frames = size,
    update = function(t) node.transform = mvp.rotate_x(t) end } end
]]):format(models.folder .. "/long.gif"),
  100,
  1000
)
