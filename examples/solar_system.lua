-- Nested transforms: a moon goes round a planet, which goes round the sun, which lights them both.
local mvp = require "mvp"

local SECONDS = 6
local scene = mvp.scene {
  background = "#0b0e1a",
  camera = { eye = { 0, 7, 14.5 }, target = { 0, -0.9, 0 }, fovy = math.rad(40) },
  lights = {
    ambient = 0.1,
    { position = { 0, 0.6, 0 }, intensity = 9, color = "#fff2d9" },
    { direction = { 0, -1, -2 }, intensity = 0.3 },
  },
}
local ball = mvp.mesh.sphere()
scene:add { mesh = ball, material = { color = "#ffc247", shading = "unlit" } }

math.randomseed(7)
local stars, every = {}, {}
for i = 1, 220 do
  stars[i], every[i] = { math.random() * 60 - 30, -math.random() * 36, -20 }, i
end
scene:add {
  mesh = mvp.mesh.new { positions = stars, points = every },
  material = { color = "#8d9bc4", point_size = 1.3 },
}

local orbits = {}
local function add_body(parent, distance, radius, laps, color)
  parent:add {
    mesh = mvp.mesh.torus { radius = distance, tube = 0.01, rings = 6 },
    material = { color = "#46527a", shading = "unlit" },
  }
  local place = parent:add {}
  place:add { mesh = ball, transform = mvp.scale(radius), material = { color = color, specular = 0.1 } }
  orbits[#orbits + 1] = { place = place, distance = distance, laps = laps }
  return place
end

add_body(scene, 1.8, 0.2, 4, "#c9a27e")
add_body(add_body(scene, 3.3, 0.42, 2, "#4f9dde"), 0.75, 0.12, 5, "#d9d9d9")
add_body(scene, 5.6, 0.6, 1, "#f0b27a"):add {
  mesh = mvp.mesh.torus { radius = 1, tube = 0.2 },
  transform = mvp.rotate_z(0.4) * mvp.scale(1, 0.05, 1),
  material = { color = "#b99d73", shading = "unlit" },
}

mvp.animate {
  scene = scene,
  output = arg[1] or "solar_system.gif",
  seconds = SECONDS,
  update = function(t)
    for i, orbit in ipairs(orbits) do
      orbit.place.transform = mvp.rotate_y(2 * math.pi * orbit.laps * t / SECONDS + 1.9 * i)
        * mvp.translate(orbit.distance, 0, 0)
    end
  end,
}
