-- Peak memory, each case in a process of its own. A sanitizer keeps freed memory, so not under one.
local support = require "spec.support"

local it_unsanitized = support.sanitized and pending or support.needing(it, pending, "gif")

local function peak_megabytes(code, count)
  local folder = support.folder()
  support.write(
    folder .. "loop.lua",
    (
      'local mvp, count = require "mvp", %d\n%s\nprint(io.open("/proc/self/status"):read("a"):match '
      .. '"VmHWM:%%s*(%%d+)")'
    ):format(count, code)
  )
  return support.output(support.mvp .. " loop.lua", folder) / 1024
end

describe("memory", function()
  for what, code in pairs {
    canvases = "for _ = 1, count do local c = mvp.canvas(1500, 1500) c:draw(mvp.mesh.cube()) c:map 'depth' "
      .. "c:image() end",
    meshes = "local c = mvp.canvas(8, 8) for _ = 1, count do c:draw(mvp.mesh.torus { segments = 400, "
      .. "rings = 300 }) c:finish() end",
    points = "local p = mvp.points.from_packed(('\\0'):rep(12e6)) for _ = 1, count do p = mvp.translate(1, 0, "
      .. "0) * p end",
  } do
    it_unsanitized(
      "does not grow with a loop that makes large " .. what,
      function()
        assert.is_true(peak_megabytes(code, 100) < 1.5 * peak_megabytes(code, 10) + 20)
      end
    )
  end

  it_unsanitized("is the same for 1,000 frames as for 100", function()
    for _, output in ipairs { "a.gif", "%d.png" } do
      local code = ([[local scene = mvp.scene() local node = scene:add { mesh = mvp.mesh.cube() }
        mvp.animate { scene = scene, output = %q, frames = count, width = 240, height = 180,
          update = function(t) node.transform = mvp.rotate_x(t) end }]]):format(output)
      assert.is_true(peak_megabytes(code, 1000) < peak_megabytes(code, 100) + 4)
    end
  end)
end)
