-- A chain of joints, each a node below the last, moved by keyframes.
local mvp = require "mvp"

local scene = mvp.scene {
  shadows = true,
  background = "#e9edf2",
  camera = { eye = { 4.2, 4.2, 7 }, target = { 0.2, 1.35, 0 }, fovy = math.rad(30) },
}
local orange, steel = { color = "#f28c28" }, { color = "#4a5568", specular = 0.5 }
scene:add { mesh = mvp.mesh.plane { size = 200 }, material = { color = "#e9edf2", specular = 0 } }
scene:add {
  mesh = mvp.mesh.cylinder { radius = 0.75, height = 0.24 },
  material = steel,
  transform = mvp.translate(0, 0.12, 0),
}

local function add_link(parent, length, width)
  local joint = parent:add {}
  joint:add {
    mesh = mvp.mesh.cylinder { radius = width * 0.75, height = width * 1.35 },
    material = steel,
    transform = mvp.rotate_x(math.pi / 2),
  }
  joint:add {
    mesh = mvp.mesh.cube { size = { width, length, width } },
    material = orange,
    transform = mvp.translate(0, length / 2, 0),
  }
  return joint
end

local base = scene:add { mesh = mvp.mesh.cylinder { radius = 0.45, height = 1 }, material = orange }
local shoulder = add_link(base, 1.5, 0.4)
local elbow = add_link(shoulder, 1.2, 0.3)
local wrist = add_link(elbow, 0.35, 0.22)
local finger = mvp.mesh.cube { size = { 0.14, 0.4, 0.06 } }
local fingers = { wrist:add { mesh = finger, material = steel }, wrist:add { mesh = finger, material = steel } }

-- The base's, the shoulder's and the elbow's angles, and the opening of the hand.
local pose = mvp.keyframes {
  ease = "in_out_sine",
  { 0, { 0.6, -0.1, -1, 0.2 } },
  { 1, { -0.4, -0.8, -1.1, 0.2 } },
  { 1.4, { -0.4, -0.8, -1.1, 0.05 } },
  { 2.2, { -1.4, 0.1, -1.1, 0.05 } },
  { 3, { -2.6, -0.6, -1.3, 0.05 } },
  { 4, { 0.6, -0.1, -1, 0.2 } },
}

mvp.animate {
  scene = scene,
  output = arg[1] or "robot_arm.gif",
  seconds = 4,
  update = function(t)
    local turn, lean, bend, opening = pose(t):unpack()
    base.transform = mvp.rotate_y(turn)
    shoulder.transform = mvp.translate(0, 0.65, 0) * mvp.rotate_z(lean)
    elbow.transform = mvp.translate(0, 1.5, 0) * mvp.rotate_z(bend)
    wrist.transform = mvp.translate(0, 1.2, 0) * mvp.rotate_z(bend * 0.8)
    for i, side in ipairs(fingers) do
      side.transform = mvp.translate(0, 0.5, (-1) ^ i * (opening * 0.6 + 0.01))
    end
  end,
}
