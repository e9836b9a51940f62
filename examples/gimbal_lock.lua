-- Between the same two poses, near gimbal lock: Euler angles swing the long way, and slerp goes straight.
local mvp = require "mvp"

local from, to = mvp.vec3(math.rad(-80), math.rad(62), 0), mvp.vec3(math.rad(95), math.rad(62), math.rad(170))
local function pose(angles)
  return mvp.quat.from_euler(angles.x, angles.y, angles.z, "yxz")
end

local plane = mvp.mesh.merge {
  {
    mesh = mvp.mesh.cone { radius = 0.13, height = 1.6 },
    transform = mvp.rotate_x(-math.pi / 2),
    material = { color = "#f4f1de" },
  },
  {
    mesh = mvp.mesh.cube { size = { 1.2, 0.03, 0.3 } },
    transform = mvp.translate(0, 0, 0.2),
    material = { color = "#f2b134" },
  },
  {
    mesh = mvp.mesh.cube { size = { 0.03, 0.3, 0.2 } },
    transform = mvp.translate(0, 0.2, 0.68),
    material = { color = "#f2b134" },
  },
}

local function panel(title, rotation_at, with_rings)
  local scene = mvp.scene { camera = { eye = { 0.5, 2.6, -4.6 }, target = { 0, 0.1, 0 }, fovy = math.rad(36) } }
  local body, rings, canvas = scene:add { mesh = plane }, {}, mvp.canvas(340, 340, { samples = 4 })
  for i, color in ipairs(with_rings and { "#57ab5a", "#e5534b", "#539bf5" } or {}) do
    rings[i] =
      scene:add { mesh = mvp.mesh.torus { radius = 1.4 - 0.1 * i, tube = 0.025 }, material = { color = color } }
  end
  return function(share)
    body.transform = rotation_at(share):to_mat4()
    local yaw, pitch, roll = from:lerp(to, share):unpack()
    local frames = { mvp.rotate_y(yaw), mvp.euler(yaw, pitch, 0, "yxz"), mvp.euler(yaw, pitch, roll, "yxz") }
    for i, ring in ipairs(rings) do
      ring.transform = frames[i]
        * (i == 1 and mvp.rotate_x(math.pi / 2) or i == 2 and mvp.mat4() or mvp.rotate_z(math.pi / 2))
    end
    scene:draw(canvas)
    for step = 1, 40 do -- the path of the nose
      canvas:line(
        rotation_at((step - 1) / 40) * { 0, 0, -0.85 },
        rotation_at(step / 40) * { 0, 0, -0.85 },
        { color = "#ff8fa3", width = 2 }
      )
    end
    canvas:text(170, 10, title, { anchor = "top", size = 18 })
    return canvas
  end
end

local euler = panel("Euler angles", function(share)
  return pose(from:lerp(to, share))
end, true)
local slerp = panel("slerp", function(share)
  return pose(from):slerp(pose(to), share)
end)
local share = mvp.keyframes { { 0, 0 }, { 2, 1 }, { 4, 0 }, ease = "in_out_sine" }

mvp.animate {
  output = arg[1] or "gimbal_lock.gif",
  seconds = 4,
  fps = 20,
  render = function(t)
    return mvp.image.grid { euler(share(t)), slerp(share(t)) }
  end,
}
