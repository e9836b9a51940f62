local mvp = require "mvp"
local support = require "spec.support"

local fails, near, quat = support.fails, support.near, mvp.quat

describe("quaternions", function()
  it("keep the real part last", function()
    local q = quat.from_axis_angle({ 0, 0, 5 }, 1)
    near({ 0, 0, math.sin(0.5), math.cos(0.5) }, { q.x, q.y, q[3], q.w })
    near({ 0, 0, 0, 1 }, quat())
    assert.equal("quat(1, 2, 3, 4)", tostring(quat(1, 2, 3, 4)))
  end)

  it("multiply by Hamilton's rules, and turn vectors", function()
    assert.equal(quat(0, 0, 1, 0), quat(1, 0, 0, 0) * quat(0, 1, 0, 0))
    near({ 0, 1, 0 }, quat(0, 0, 3, 3) * { 1, 0, 0 })
    near({ 0, 1, 0 }, (quat(0, 0, 3, 3) * mvp.points { 1, 0, 0 })[1])
    near({ 0, 0, 0, 1 }, quat(1, 2, 3, 4) * quat(1, 2, 3, 4):inverse())
    near({ -1, -2, -3, 4 }, quat(1, 2, 3, 4):conjugate())
    assert.same({ 5, 7 }, { quat(0, 3, 0, 4):length(), quat(0, 3, 0, 4):dot(quat(1, 1, 1, 1)) })
    near({ 0, 0.6, 0, 0.8 }, quat(0, 3, 0, 4):normalize())
  end)

  it("take q and -q as one rotation", function()
    local q = quat.from_euler(0.3, 0.2, 0.1)
    assert.is_true(q:approx(-q) and q ~= -q)
    near(q, q:slerp(-q, 0.3))
    near(0, q:angle(-q))
    near(mvp.rotate_z(math.rad(-5)), quat():slerp(quat.from_axis_angle({ 0, 0, 1 }, math.rad(350)), 0.5):to_mat4())
  end)

  it("turn between opposite directions by a half turn", function()
    local q = quat.between({ 1, 0, 0 }, { -1, 0, 0 })
    near({ -1, 0, 0 }, q * { 1, 0, 0 })
    near(math.pi, select(2, q:to_axis_angle()))
  end)

  it("go to and from matrices, whose scale is ignored", function()
    local m = mvp.rotate({ 2, 3, 6 }, 2.5)
    near(m, quat.from_matrix(mvp.translate(1, 2, 3) * m * mvp.scale(2, 3, 4)):to_mat4())
    for _, rotation in ipairs { m, mvp.mat3(m), quat.from_matrix(m) } do
      local axis, angle = rotation:to_axis_angle()
      near({ 2 / 7, 3 / 7, 6 / 7, 2.5 }, mvp.vec4(axis, angle))
      local a, b, c = rotation:to_euler "zxz"
      near(m, mvp.rotate_z(a) * mvp.rotate_x(b) * mvp.rotate_z(c))
    end
    fails("mirror", quat.from_matrix, mvp.scale(1, 1, -1))
  end)

  it("rebuild a rotation at gimbal lock", function()
    local q = quat.from_euler(1, math.pi / 2, 0)
    near(q:to_mat4(), mvp.euler(q:to_euler()))
  end)

  it(
    "aim along a gaze",
    function()
      near({ 1, 0, 0 }, quat.from_gaze({ 4, 0, 0 }, { 0, 1, 0 }) * { 0, 0, -1 })
    end
  )

  it("refuse to use zero as a rotation", function()
    fails("zero", quat().to_mat4, quat(0, 0, 0, 0))
    fails("zero length", quat.between, { 0, 0, 0 }, { 1, 0, 0 })
    fails("Euler order", quat.from_euler, 1, 2, 3, "xyy")
  end)
end)
