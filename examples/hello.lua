local mvp = require "mvp"

local camera = mvp.camera { eye = { 2, 3.4, 6.5 }, target = { 0.1, 0.6, 0 }, fovy = math.rad(27) }
local scene = mvp.scene { camera = camera, shadows = true }
local function put(mesh, color, transform)
  scene:add { mesh = mesh, material = { color = color }, transform = transform }
end
put(mvp.mesh.plane { size = 100 }, "#f4efe6")
put(mvp.mesh.cube(), "#3d8ec2", mvp.translate(-1.7, 0.5, 0.7) * mvp.rotate_y(-0.35))
put(mvp.mesh.torus { radius = 0.7 }, "#e8604c", mvp.translate(0, 0.95, -0.2) * mvp.rotate_x(1.57))
put(mvp.mesh.sphere { radius = 0.5 }, "#f5b83d", mvp.translate(1.5, 0.5, 1))
scene:render({ width = 960, height = 480 }):save(arg[1] or "hello.png")
