local mvp = require "mvp"

local scene = mvp.scene { shadows = true, background = "#f4f1de", camera = { eye = { 3.2, 3, 5.6 }, target = { 0, 0.55, 0 }, fovy = math.rad(30) } }
scene:add { mesh = mvp.mesh.plane { size = 200 }, material = { color = "#f4f1de", specular = 0 } }
scene:add { mesh = mvp.mesh.cube(), material = { color = "#3d7ea6" }, transform = mvp.translate(-1.4, 0.5, 0.9) * mvp.rotate_y(0.1) }
scene:add { mesh = mvp.mesh.sphere { radius = 0.55 }, material = { color = "#f2b134" }, transform = mvp.translate(1.4, 0.55, 0.3) }
scene:add { mesh = mvp.mesh.torus { radius = 0.7 }, material = { color = "#e05a47" }, transform = mvp.translate(-0.2, 0.945, -0.5) * mvp.rotate_x(math.pi / 2) }
scene:render { width = 960, height = 540 }:save(arg[1] or "hello.png")
