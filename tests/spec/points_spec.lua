local mvp = require "mvp"
local support = require "spec.support"

local fails, near = support.fails, support.near

describe("points", function()
  local points = mvp.points { 1, 2, -3, -4, 5, 6 }

  it("are a list of vec3", function()
    assert.equal(2, #points)
    near({ -4, 5, 6 }, points[2])
    assert.is_nil(points[3])
    assert.is_true(points == mvp.points { mvp.vec3(1, 2, -3), { -4, 5, 6 } })
    assert.is_false(points:approx(mvp.points { 1, 2, -3 }))
    fails("whole groups of 3", mvp.points, { 1, 2, 3, 4 })
    fails("NaN", mvp.points, { 1, 2, 0 / 0 })
  end)

  it("are transformed and bounded at once", function()
    assert.same({ 3, 4, -6, -7, 10, 12 }, (mvp.translate(1, 0, 0) * mvp.scale(2) * points):to_table())
    local low, high = points:bounds()
    near({ -4, 2, -3 }, low)
    near({ 1, 5, 6 }, high)
    assert.is_nil(mvp.points({}):bounds())
  end)

  it("are projected, with a list of those behind the camera", function()
    local window, behind = points:project(mvp.frustum(-1, 1, -1, 1, 1, 3), 60, 60)
    near({ 40, 50, 1, 0, 0, -1 }, window:to_table())
    assert.same({ 2 }, behind)
  end)

  it("go to and from packed strings", function()
    assert.equal(string.pack("ffffff", 1, 2, -3, -4, 5, 6), points:pack())
    assert.is_true(points == mvp.points.from_packed(string.pack("dddddd", 1, 2, -3, -4, 5, 6), "float64"))
    fails("whole points", mvp.points.from_packed, "12345")
    fails("not finite", mvp.points.from_packed, string.pack("fff", 1, 1 / 0, 1))
  end)
end)
