-- Textures, shadows and glass. The textures are painted by functions, so no file is needed.
local mvp = require "mvp"

local function paint(size, color_at)
  local pixels = {}
  for i = 0, size * size - 1 do
    local color = color_at(i % size / size, i // size / size):clamp(0, 1) * 255
    pixels[i + 1] = string.pack("BBBB", color.x // 1, color.y // 1, color.z // 1, 255)
  end
  return mvp.image.new(size, size, table.concat(pixels))
end

local wood = paint(512, function(u, v)
  local plank = v * 9 // 1
  local grain = math.sin(v * 900 + 5 * math.sin(u * 11 + plank * 2) + 3 * math.sin(v * 130))
  return mvp.vec3(0.68, 0.49, 0.32)
    * (v * 9 - plank < 0.025 and 0.6 or 0.95 + 0.035 * grain + 0.06 * math.sin(plank * 5))
end)
local glaze = paint(512, function(u, v)
  local wave = math.abs(v - 0.62 - 0.05 * math.sin(u * 16 * math.pi)) - 0.03
  local bare = math.min(wave, math.abs(math.abs(v - 0.62) - 0.13) - 0.01, v - 0.1)
  return mvp.vec3(0.13, 0.27, 0.55):lerp({ 0.95, 0.94, 0.9 }, math.max(0, math.min(1, bare * 200 + 0.5)))
end)
local apple = paint(128, function(u, v)
  return mvp.vec3(0.75, 0.12, 0.1):lerp({ 0.9, 0.7, 0.2 }, (1 - v) ^ 3 * (0.9 + 0.25 * math.sin(u * 30 * math.pi)))
end)

-- Turns an outline, which gives a radius and a height for v from 0 to 1, about the y axis.
local function turned(outline)
  return mvp.mesh.surface(function(u, v)
    local radius, height = outline(v)
    return mvp.rotate_y(2 * math.pi * u) * { 0, height, radius }
  end, { columns = 96 })
end
local vase = turned(function(v)
  return 0.45 + 0.27 * math.sin(v * 5.6 - 0.3), 2.1 * v
end)
local fruit = turned(function(v)
  local angle = v * math.pi
  return 0.4 * math.sin(angle), 0.33 - 0.37 * math.cos(angle) * (1 - 0.3 * math.exp(-9 * math.sin(angle) ^ 2))
end)
local glass = turned(function(v)
  return math.min(v * 20, 1) * (0.27 + 0.08 * v), 0.01 + math.max(v - 0.05, 0) * 1.05
end)

local scene = mvp.scene {
  background = "#2b2622",
  camera = { eye = { 0.6, 2.7, 6.4 }, target = { 0, 0.85, 0 }, fovy = math.rad(28) },
  lights = {
    ambient = 0.2,
    { direction = { 3, -3, -1.6 }, color = "#fff1dc", intensity = 1, shadows = true },
    { direction = { -2, -1, -2 }, color = "#c4d4ff", intensity = 0.15 },
  },
}
scene:add { mesh = mvp.mesh.plane { size = { 9, 5 } }, material = { texture = wood, specular = 0.05 } }
scene:add {
  mesh = vase,
  material = { texture = glaze, specular = 0.6, shininess = 120 },
  transform = mvp.translate(-0.6, 0, -0.3),
}
scene:add {
  mesh = glass,
  material = { color = "#bfe3e048", specular = 2.5, shininess = 60 },
  transform = mvp.translate(0.95, 0, 0.7),
}
for _, place in ipairs { { 0.15, 0, 1 }, { 1.25, 0, -0.3 }, { -1.45, 0, 0.8 } } do
  local node = scene:add {
    mesh = fruit,
    material = { texture = apple, shininess = 50 },
    transform = mvp.translate(place) * mvp.rotate_z(place[1] * 0.15),
  }
  node:add {
    mesh = mvp.mesh.cylinder { radius = 0.015, height = 0.24 },
    material = { color = "#4a3320" },
    transform = mvp.translate(0, 0.68, 0),
  }
end
scene:render { width = 800, height = 600 }:save(arg[1] or "still_life.png")
