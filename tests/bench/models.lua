-- Large model files for the benchmarks, made once and kept in the build folder.
local mvp = require "mvp"

local models = { folder = assert(os.getenv "MVP_BUILD", "run this through ./dev bench") .. "/bench" }
require("mvp.core").internal.make_folder(models.folder)

local function exists(path)
  local file <close> = io.open(path)
  return file ~= nil
end

-- A bumpy torus with normals, written with six decimals as Blender writes it.
local function write_obj(path, segments, rings)
  local file <close> = assert(io.open(path .. ".part", "w"))
  for _, keyword in ipairs { "v", "vn" } do
    for ring = 0, rings - 1 do
      for segment = 0, segments - 1 do
        local u, v = 2 * math.pi * segment / segments, 2 * math.pi * ring / rings
        local center, tube = keyword == "v" and 1 or 0, keyword == "v" and 0.4 + 0.002 * math.sin(40 * u) or 1
        local radius = center + tube * math.cos(v)
        file:write(
          ("%s %.6f %.6f %.6f\n"):format(keyword, radius * math.sin(u), tube * math.sin(v), radius * math.cos(u))
        )
      end
    end
  end
  for ring = 0, rings - 1 do
    for segment = 0, segments - 1 do
      local row, above, right = ring * segments + 1, (ring + 1) % rings * segments + 1, (segment + 1) % segments
      local a, b, c, d = row + segment, row + right, above + right, above + segment
      file:write(("f %d//%d %d//%d %d//%d\nf %d//%d %d//%d %d//%d\n"):format(a, a, b, b, c, c, a, a, c, c, d, d))
    end
  end
  assert(file:flush() and os.rename(path .. ".part", path))
end

local GRIDS = { ["70k"] = { 265, 132 }, ["1M"] = { 1000, 500 }, ["10M"] = { 3163, 1581 } }

-- The path of a torus of "70k", "1M" or "10M" triangles, in "obj", "stl" or "ply".
function models.torus(size, format)
  local path = ("%s/torus_%s.%s"):format(models.folder, size, format)
  if not exists(path) and format == "obj" then
    write_obj(path, table.unpack(GRIDS[size]))
  elseif not exists(path) then
    mvp.mesh.load(models.torus(size, "obj")):save(path)
    collectgarbage()
  end
  return path
end

function models.megabytes(path)
  local file <close> = assert(io.open(path))
  return file:seek "end" / 1e6
end

return models
