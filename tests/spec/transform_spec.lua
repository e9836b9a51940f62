local mvp = require "mvp"
local support = require "spec.support"

local fails, near = support.fails, support.near

describe("transforms", function()
  it("rotate counter-clockwise, seen from the tip of the axis", function()
    local c, s = math.cos(0.3), math.sin(0.3)
    near({ 1, 0, 0, 0, c, -s, 0, s, c }, mvp.mat3(mvp.rotate_x(0.3)))
    near({ c, 0, s, 0, 1, 0, -s, 0, c }, mvp.mat3(mvp.rotate_y(0.3)))
    near({ c, -s, 0, s, c, 0, 0, 0, 1 }, mvp.mat3(mvp.rotate_z(0.3)))
    near(mvp.rotate_x(0.1) * mvp.rotate_y(0.2) * mvp.rotate_z(0.3), mvp.euler(0.1, 0.2, 0.3))
  end)

  it("follow Rodrigues for an axis of any length, about any point", function()
    near({ 0, 1, 0 }, mvp.rotate({ 5, 5, 5 }, 2 * math.pi / 3) * { 1, 0, 0 })
    near(1, mvp.rotate({ 1, 1, 0 }, math.pi / 2):determinant())
    near({ 1, 2, 7 }, mvp.rotate({ 0, 0, 1 }, math.pi / 2, { 1, 1, 0 }) * { 2, 1, 7 })
    local n = mvp.vec3(2, 3, 6) / 7
    near(
      mvp.mat3() * math.cos(1) + mvp.outer(n, n) * (1 - math.cos(1)) + mvp.cross_matrix(n) * math.sin(1),
      mvp.mat3(mvp.rotate(n, 1))
    )
    fails("mvp.rotate: the axis has zero length", mvp.rotate, { 0, 0, 0 }, 1)
    fails("the axis comes first", mvp.rotate, 1, { 0, 0, 1 })
  end)

  it("translate and scale by numbers or a vector", function()
    near({ 2, 3, 4 }, mvp.translate { 1, 2, 3 } * { 1, 1, 1 })
    assert.equal(mvp.scale(2, 2, 2), mvp.scale(2))
    fails("bad argument #3", mvp.scale, 1, 2)
    fails("bad argument #2", mvp.translate, 1)
    near({ 1, 4, 3 }, mvp.trs({ 1, 2, 3 }, mvp.quat(0, 0, 1, 1), 2) * { 1, 0, 0 })
  end)

  it("shear and reflect", function()
    near({ 1, 2, 3, 0, 1, 0, 0, 0, 1 }, mvp.mat3(mvp.shear_x(2, 3)))
    near({ 1, 0, 0, 2, 1, 3, 0, 0, 1 }, mvp.mat3(mvp.shear_y(2, 3)))
    near({ 1, 0, 0, 0, 1, 0, 2, 3, 1 }, mvp.mat3(mvp.shear_z(2, 3)))
    near({ 1, -1, 1 }, mvp.reflect({ 0, 7, 0 }, { 0, 1, 0 }) * { 1, 3, 1 })
  end)

  it("work in the plane", function()
    near({ 1.707107, 4.121320 }, mvp.translate2d(1, 2) * mvp.rotate2d(math.rad(45)) * { 2, 1 }, 5e-7)
    near({ 1, 2 }, mvp.rotate2d(math.pi / 2, { 1, 1 }) * { 2, 1 })
    near({ 2, 3 }, mvp.scale2d(2, 3) * { 1, 1 })
    near({ 1, 2, 0, 3, 1, 0, 0, 0, 1 }, mvp.shear2d(2, 3))
  end)
end)
