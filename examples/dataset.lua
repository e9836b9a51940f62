-- A small data set for computer vision: for each of four views a picture, its depth, normal and id
-- maps, and its camera as OpenCV describes one.
--
--   mvp dataset.lua [PREFIX]     writes PREFIX1.png, PREFIX1_depth.npy, ..., PREFIXcameras.json
local mvp = require "mvp"

local prefix = arg[1] or "dataset_"
local scene = mvp.scene { shadows = true }
scene:add {
  mesh = mvp.mesh.cylinder { radius = 2.6, height = 0.1 },
  material = { color = "#c8ccd4" },
  transform = mvp.translate(0, -0.05, 0),
}
local shapes = {
  mvp.mesh.cube(),
  mvp.mesh.sphere { radius = 0.5 },
  mvp.mesh.cone(),
  mvp.mesh.cylinder(),
  mvp.mesh.torus { radius = 0.45 },
}
for i, color in ipairs { "#e07a5f", "#3d7ea6", "#f2b134", "#81b29a", "#9d6bb0" } do
  local low = shapes[i]:bounds()
  scene:add {
    mesh = shapes[i],
    material = { color = color },
    transform = mvp.rotate_y(i * 2 * math.pi / 5) * mvp.translate(1.5, -low.y, 0),
  }
end

local intrinsics = { fx = 300, fy = 300, cx = 119.5, cy = 89.5, width = 240, height = 180 }
local first = mvp.camera { eye = { 0, 3.8, 6.2 }, intrinsics = intrinsics }
local cameras, sheet = {}, { columns = 4, gap = 4, background = "#ffffff" }

for view = 1, 4 do
  local camera = first:orbit(view * math.pi / 2)
  local canvas = scene:render { camera = camera }
  canvas:save(("%s%d.png"):format(prefix, view))
  table.insert(sheet, canvas)
  for _, kind in ipairs { "depth", "normal", "id" } do
    local map = canvas:map(kind)
    map:save(("%s%d_%s.npy"):format(prefix, view, kind))
    table.insert(sheet, map:image())
  end
  local k, extrinsics = camera:to_opencv(canvas.width, canvas.height)
  cameras[view] = ('{"K": [%s], "world_to_camera": [%s]}'):format(
    table.concat(k:to_rows(), ", "),
    table.concat(extrinsics:to_rows(), ", ")
  )
end

local file <close> = assert(io.open(prefix .. "cameras.json", "w"))
assert(file:write("[\n", table.concat(cameras, ",\n"), "\n]\n"))
mvp.image.grid(sheet):save(prefix .. "sheet.png")
