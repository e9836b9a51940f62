local mvp = require "mvp"
local support = require "spec.support"

local fails, mat3, mat4, near = support.fails, mvp.mat3, mvp.mat4, support.near

local COUNTING = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16 }

describe("matrices", function()
  it("are written row by row", function()
    local m = mat4(table.unpack(COUNTING))
    assert.equal(m, mat4(COUNTING))
    assert.equal(m, mat4 { { 1, 2, 3, 4 }, { 5, 6, 7, 8 }, mvp.vec4(9, 10, 11, 12), { 13, 14, 15, 16 } })
    assert.equal(7, m:get(2, 3))
    near({ 5, 6, 7, 8 }, m:row(2))
    near({ 2, 6, 10, 14 }, m:column(2))
    assert.same(COUNTING, m:to_rows())
    assert.same(COUNTING, m:transpose():to_columns())
    assert.equal(m:transpose(), mat4.from_columns(COUNTING))
    near({ 1, 2, 3, 5, 6, 7, 9, 10, 11 }, mat3(m))
    near({ 1, 2, 3, 0, 5, 6, 7, 0, 9, 10, 11, 0, 0, 0, 0, 1 }, mat4(mat3(m)))
  end)

  it("refuse the wrong number of entries, NaN, and indices out of range", function()
    fails("16 numbers expected, got 3", mat4, 1, 2, 3)
    fails("3 numbers expected in a table, got 2", mat3, { { 1, 2, 3 }, { 1, 2 }, { 1, 2, 3 } })
    fails("NaN", mat3, 1, 0, 0, 0, 0 / 0, 0, 0, 0, 1)
    fails("between 1 and 3", mat3().get, mat3(), 4, 1)
    fails("not finite", function() return mat3(math.huge, 0, 0, 0, 1, 0, 0, 0, 1) * mat3() end)
  end)

  it("multiply with the right one acting first", function()
    near({ 3, 2, 2 }, mvp.translate(1, 0, 0) * mvp.scale(2) * { 1, 1, 1 })
    near({ 30, 70, 110, 150 }, mat4(COUNTING) * mvp.vec4(1, 2, 3, 4))
    near({ 3, 4 }, mvp.translate2d(1, 2) * mvp.vec2(2, 2))
    near({ 2, 2, 0 }, mvp.translate2d(1, 2) * mvp.vec3(2, 2, 0))
    near({ 3, 0, 0, 0, 3, 0, 0, 0, 3 }, 2 * mat3() + mat3() * 3 - mat3() / 0.5)
    fails("got mat3", function() return mat4() * mat3() end)
  end)

  it("divide a point by w, and leave a direction unmoved", function()
    local projection = mvp.frustum(-1, 1, -1, 1, 1, 3)
    near({ 0.5, 0.25, 0.5 }, projection * mvp.vec3(1, 0.5, -2))
    fails("w is 0", projection.transform_point, projection, { 1, 1, 0 })
    near({ 1, 0, 0 }, mvp.translate(5, 5, 5):transform_direction { 1, 0, 0 })
    near({ 0, 1 }, (mvp.translate2d(5, 5) * mvp.rotate2d(math.pi / 2)):transform_direction { 1, 0 })
    near(mvp.vec3(1, 2, 0):normalize(), mvp.scale(2, 1, 1):transform_normal { 1, 1, 0 })
    near(mvp.vec2(1, 2):normalize(), (mvp.translate2d(3, 4) * mvp.scale2d(2, 1)):transform_normal { 1, 1 })
  end)

  it("invert at any scale, unless singular", function()
    near({ -24, 18, 5, 20, -15, -4, -5, 4, 1 }, mat3(1, 2, 3, 0, 1, 4, 5, 6, 0):inverse())
    near(1, mat3(1, 2, 3, 0, 1, 4, 5, 6, 0):determinant())
    near(mat4(), mvp.scale(1e-120):inverse() * mvp.scale(1e-120))
    fails("singular", mat4().inverse, mat4(COUNTING))
  end)

  it("come apart", function()
    local move, turn, scale = (mvp.translate(1, 2, 3) * mvp.rotate_z(0.5) * mvp.scale(-2, 3, 4)):decompose()
    near({ 1, 2, 3 }, move)
    near({ 0, 0, math.sin(0.25), math.cos(0.25) }, turn)
    near({ -2, 3, 4 }, scale)
    fails("shear", mat4().decompose, mvp.shear_x(1, 0))

    local m = mat3(mvp.rotate_x(1) * mvp.scale(1, -5, 3) * mvp.rotate_y(2))
    local u, s, v = m:svd()
    near({ 5, 3, -1 }, s)
    near(m, u * mat3(mvp.scale(s)) * v:transpose())
    local rotation, stretch = m:polar()
    near(m, rotation * stretch)
    near({ 3, 1, -4 }, select(2, mat3(2, 1, 0, 1, 2, 0, 0, 0, -4):eigen()))
    local product = mat3()
    for _, shear in ipairs(rotation:shears()) do
      product = product * shear
    end
    near(rotation, product)
  end)

  it("pack by columns, for a GPU", function()
    local m = mvp.translate(1, 2, 3)
    assert.equal(string.pack("ffff", 1, 2, 3, 1), m:pack():sub(49))
    assert.equal(m, mat4.from_packed(m:pack "float64", "float64"))
    fails("64 bytes expected", mat4.from_packed, "short")
    fails("too large for float32", m.pack, mvp.scale(1e300))
  end)

  it("print in aligned rows without noise, but with true small numbers", function()
    local m = mvp.translate2d(-10.5, 2) * mat3(math.cos(math.pi / 2), -1, 0, 1, -0.0, 0, 0, 0, 1)
    assert.equal("[ 0  -1  -10.5 ]\n[ 1   0      2 ]\n[ 0   0      1 ]", tostring(m))
    support.says(tostring(mvp.scale(1e-20, 1, 1)), "1e-20")
  end)
end)
