local mvp = require "mvp"
local support = require "spec.support"

local count, flat_canvas, near = support.count, support.flat_canvas, support.near

local function lit(r)
  return r > 0
end

-- The amount of light in the red channel, in pixels' worth.
local function ink(canvas)
  local sum = 0
  count(canvas, function(r) sum = sum + support.to_linear(r) end)
  return sum
end

describe("lines and points", function()
  it("are one pixel thick at any slope, with one sample", function()
    for step = -4, 4 do
      local canvas = flat_canvas(200)
      canvas:line({ -2, -step / 2.1, 0 }, { 2, step / 2.1, 0 })
      assert.equal(200, count(canvas, lit))
    end
  end)

  it("cover their true area and have smooth edges, with four", function()
    for _, width in ipairs { 1, 2.5, 30 } do
      local canvas = flat_canvas(200, 4)
      canvas:line({ -0.6, -0.3, 0 }, { 0.6, 0.2, 0 }, { width = width })
      near(1, ink(canvas) / (130 * width + math.pi * width ^ 2 / 4), 0.02)
      assert.is_true(count(canvas, function(r) return r > 0 and r < 255 end) > 100)
    end
    local canvas = flat_canvas(200, 4)
    canvas:point({ 0.28, 0.28, 0 }, { size = 40 })
    near(1, ink(canvas) / (math.pi * 400), 0.005)
  end)

  it("never lose the smallest point", function()
    for _ = 1, 50 do
      local canvas = flat_canvas(8)
      canvas:point(support.random_vec3(0.99), { size = 1 })
      assert.equal(1, count(canvas, lit))
    end
  end)

  it("hide behind surfaces, but show on one that they lie in", function()
    local canvas = flat_canvas(50)
    canvas:draw(support.square(), { model = mvp.shear_z(1, 1), material = { color = "#00f", shading = "unlit" } })
    canvas:line({ -1, 0.5, -2 }, { 1, 0.5, -2 }, { color = "#0f0" })
    canvas:line({ -1, 0.1, -0.9 }, { 1, 0.1, 1.1 }, { color = "#f00" })
    assert.same({ 50, 0 }, { count(canvas, lit), count(canvas, function(_, g) return g > 0 end) })
  end)

  it("are clipped where they pass behind the camera", function()
    local canvas = mvp.canvas(41, 40)
    canvas:set_camera(mvp.mat4(), mvp.perspective(math.pi / 2, 1, 0.01, 100))
    canvas:line({ 0, -1, 50 }, { 0, -1, -2 })
    canvas:point { 0, 1, 5 }
    near(10, count(canvas, lit), 1)
    assert.equal(255, support.pixel(canvas, 20, 39)[1])
  end)

  it("come from meshes, with their vertex colours", function()
    local canvas = flat_canvas(9)
    canvas:draw(mvp.mesh.new {
      positions = { -1, 0, 0, 1, 0, 0, 0, 0.9, 0 },
      colors = { "#000", "#f00", "#0f0" },
      lines = { 1, 2 },
      points = { 3 },
    })
    near({ 188, 0, 0, 255 }, support.pixel(canvas, 4, 4), 1)
    assert.same({ 0, 255, 0, 255 }, support.pixel(canvas, 4, 0))
  end)

  it("make a wireframe, which can be culled", function()
    local function edges(cull)
      local canvas = flat_canvas(100)
      canvas:draw(support.square(), { model = mvp.scale(0.81), material = { wireframe = true, cull = cull } })
      return count(canvas, lit)
    end
    near(5 * 81, edges "back", 6)
    assert.equal(0, edges "front")
  end)
end)

describe("text", function()
  local function written(text, options, x, y)
    local canvas = mvp.canvas(200, 60)
    return canvas, canvas:text(x or 10, y or 10, text, options)
  end

  it("has a different shape for every printable character, inside its box", function()
    local shapes = {}
    for _, code in
      utf8.codes "°±²¹₁ᵀ·×√≤≥—“”ΔΣαβγθλπφψω←→∥⊥éèñüçøÅ\u{4e2d}"
    do
      shapes[#shapes + 1] = utf8.char(code)
    end
    for code = 33, 126 do
      shapes[#shapes + 1] = string.char(code)
    end
    local seen = {}
    for _, letter in ipairs(shapes) do
      local canvas = mvp.canvas(40, 44)
      assert.is_true(canvas:text(6, 8, letter, { size = 24 }).x < 28)
      local bytes = canvas:image():bytes()
      assert.is_nil(seen[bytes], letter)
      assert.is_true(ink(canvas) > 2, letter)
      seen[bytes] = true
    end
  end)

  it("is placed by its anchor", function()
    local canvas, box = written("word", { size = 20 })
    assert.equal(2 * box.y, select(2, written("two\nlines", { size = 20 })).y)
    assert.equal(
      0,
      support.apart(canvas, (written("word", { size = 20, anchor = "bottom_right" }, 10 + box.x, 10 + box.y)), 1)
    )
  end)

  it("follows a point of the world, and is left out behind the camera", function()
    local canvas = mvp.canvas(200, 60)
    canvas:set_camera(mvp.mat4(), mvp.frustum(-1, 1, -1, 1, 1, 9))
    canvas:label({ 1, 0, 2 }, "hidden")
    canvas:label({ 1, 0, -2 }, 42)
    assert.equal(0, support.apart(canvas, (written("42", { anchor = "center" }, 150, 30)), 1))
  end)

  it("is dark on a light background", function()
    local canvas = mvp.canvas(60, 40)
    canvas:clear "#fff"
    canvas:text(0, 0, "dark", { size = 30 })
    assert.is_true(count(canvas, function(r) return r < 40 end) > 100)
  end)
end)
