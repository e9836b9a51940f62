-- The camera backs away while its lens narrows. The ball keeps its size, and the hall does not.
local mvp = require "mvp"

local scene = mvp.scene {
  background = "#dfe7ee",
  shadows = true,
  lights = { ambient = 0.35, { direction = { 2, -3, -1.2 }, intensity = 0.8 } },
}
scene:add { mesh = mvp.mesh.plane { size = 20000 }, material = { color = "#cfc6b4", specular = 0 } }
scene:add {
  mesh = mvp.mesh.sphere { radius = 0.7 },
  material = { color = "#d1495b" },
  transform = mvp.translate(0, 0.7, 0),
}
local column, beam = mvp.mesh.cylinder { radius = 0.2, height = 2.6 }, mvp.mesh.cube { size = { 4.4, 0.25, 0.5 } }
for z = -1, -15, -2 do
  scene:add { mesh = beam, material = { color = "#30638e" }, transform = mvp.translate(0, 2.7, z) }
  for x = -1.9, 1.9, 3.8 do
    scene:add { mesh = column, material = { color = "#f7f3ea" }, transform = mvp.translate(x, 1.3, z) }
  end
end

local fovy = mvp.keyframes { { 0, 85 }, { 2, 14 }, { 4, 85 }, ease = "in_out_sine" }

mvp.animate {
  scene = scene,
  output = arg[1] or "dolly_zoom.gif",
  seconds = 4,
  fps = 20,
  update = function(t)
    local distance = 2 / math.tan(math.rad(fovy(t)) / 2) -- the view is always 4 high at the ball
    scene.camera = { eye = { 0, 1.2 + distance * 0.04, distance }, target = { 0, 1.2, 0 }, fovy = math.rad(fovy(t)) }
  end,
  overlay = function(canvas, t)
    canvas:text(12, canvas.height - 8, ("field of view %.0f°"):format(fovy(t)), { anchor = "bottom_left" })
  end,
}
