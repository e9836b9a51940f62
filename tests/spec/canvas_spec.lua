local mvp = require "mvp"
local support = require "spec.support"

local count, fails, flat_canvas, pixel = support.count, support.fails, support.flat_canvas, support.pixel
local square, unlit = support.square, support.unlit

describe("a canvas", function()
  it("starts black, clears to any colour, and counts pixels from the top left", function()
    local canvas = flat_canvas(4)
    assert.same({ 0, 0, 0, 255 }, pixel(canvas, 3, 3))
    canvas:clear "#12345678"
    canvas:draw(square(), { model = mvp.translate(-1, 1, 0), material = { color = "#e07a5f", shading = "unlit" } })
    assert.same({ 0xe0, 0x7a, 0x5f, 255 }, pixel(canvas, 0, 0))
    assert.same({ 0x12, 0x34, 0x56, 0x78 }, pixel(canvas, 0, 3))
  end)

  it("shows the nearer surface in either order, and the earlier at a tie", function()
    for _, depths in ipairs { { 1, 0, 255 }, { 0, 1, 0 }, { 0, 0, 255 } } do
      local canvas = flat_canvas(70)
      canvas:draw(square(depths[1]), unlit "#f00")
      canvas:draw(square(depths[2]), unlit "#00f")
      assert.equal(4900, count(canvas, function(r, _, b) return r == depths[3] and b == 255 - r end))
    end
  end)

  it("clips at the near and far planes", function()
    local canvas = flat_canvas(64)
    canvas:draw(square(), { model = mvp.shear_z(8, 0) }) -- from z = -8 to 8, of which -4 to 4 is seen
    assert.equal(32 * 64, count(canvas, function(r) return r > 0 end))
    assert.same({ given = 2, culled = 0, clipped = 2, drawn = 2 }, canvas:stats())
  end)

  it("culls by counter-clockwise fronts, also under a mirror", function()
    for _, case in ipairs {
      { mvp.mat4(), "back" },
      { mvp.scale(-1, 1, 1), "back" },
      { mvp.rotate_y(math.pi), "front" },
      { mvp.scale(1, 1, -1), "front" },
    } do
      for _, cull in ipairs { "back", "front", "none" } do
        local canvas = flat_canvas(4)
        canvas:draw(square(), { model = case[1], material = { cull = cull } })
        assert.equal((cull == "none" or cull == case[2]) and 2 or 0, canvas:stats().drawn)
      end
    end
  end)

  it("draws the same lit, culled picture in every convention", function()
    local function picture(convention, flat)
      local canvas, mirror = mvp.canvas(90, 60), mvp.scale(1, 1, convention.handedness == "left" and -1 or 1)
      local projection = flat and mvp.ortho(-2, 2, -1.5, 1.5, 1, 9, convention)
        or mvp.perspective(1, 1.5, 0.1, 9, convention)
      canvas:set_camera(mirror * mvp.look_at({ 1, 2, 3 }, { 0, 0, 0 }, { 0, 1, 0 }), projection, convention)
      canvas:draw(mvp.mesh.torus(), { material = { cull = "back", color = "#e07a5f" } })
      canvas:draw(mvp.mesh.cube { size = 1.3 }, { material = { shading = "normal" } })
      return canvas
    end
    for i, convention in ipairs(support.conventions) do
      assert.is_true(support.apart(picture({}, i % 3 == 0), picture(convention, i % 3 == 0), 1) < 0.001)
    end
  end)

  it("keeps the same side in front with a left-handed look_at", function()
    local canvas, left = mvp.canvas(9, 9), { handedness = "left" }
    canvas:set_camera(
      mvp.look_at({ 0, 0, -3 }, { 0, 0, 0 }, { 0, 1, 0 }, left),
      mvp.perspective(1, 1, 1, 9, left),
      left
    )
    canvas:draw(mvp.mesh.cube(), { material = { cull = "back" } })
    support.near(2.5, canvas:depth(4, 4), 1e-6)
  end)

  it("draws a model far from the origin, or of any size, as it does near it", function()
    local function picture(offset, size)
      local place = mvp.translate(offset) * mvp.scale(size)
      local scene = mvp.scene { camera = { eye = place * { 1, 2, 3 }, target = offset } }
      scene:add { mesh = mvp.mesh.torus({ segments = 24, rings = 12 }):transform(place) }
      return scene:render { width = 80, height = 60 }
    end
    for _, case in ipairs { { { 0, 4684683, 0 }, 0.1 }, { { 0, 0, 0 }, 1e-60 }, { { 1e60, 0, 0 }, 1e55 } } do
      assert.is_true(support.apart(picture({ 0, 0, 0 }, 1), picture(table.unpack(case)), 2) < 0.002)
    end
  end)

  it("averages four samples in linear light", function()
    local canvas = flat_canvas(1, 4)
    canvas:draw(square(), { model = mvp.translate(1, 0, 0), material = { shading = "unlit" } })
    assert.same({ 188, 188, 188, 255 }, pixel(canvas, 0, 0))
  end)

  it("leaves no dark fringe on a transparent background", function()
    local canvas = flat_canvas(40, 4)
    canvas:clear "#00000000"
    canvas:draw(mvp.mesh.sphere(), unlit "#ffc864")
    assert.is_true(count(canvas, function(_, _, _, a) return a > 0 and a < 255 end) > 50)
    assert.equal(0, count(canvas, function(r, g, b, a) return a > 0 and (r ~= 255 or g ~= 200 or b ~= 100) end))
  end)

  it("goes on from where it was after being read", function()
    local function picture(samples, reads)
      local canvas = flat_canvas(150, samples)
      canvas:clear "#246"
      canvas:text(3, 60, "over all of it")
      for i = 1, 9 do
        canvas:draw(
          mvp.mesh.sphere { radius = 0.3 },
          { model = mvp.rotate({ 1, 1, 3 }, i) * mvp.translate(0.4, 0, 0), material = { color = { i / 9, 0.5, 0 } } }
        )
        if reads then
          local _ = i % 3 == 0 and canvas:image() or i % 3 == 1 and canvas:depth(0, 0)
        end
      end
      return canvas, { canvas:map("id"):bytes(), canvas:map("depth"):bytes(), canvas:stats() }
    end
    for _, samples in ipairs { 1, 4 } do
      local whole, whole_data = picture(samples, false)
      local read, read_data = picture(samples, true)
      assert.same(whole_data, read_data)
      -- A pixel is shaded at the middle of the samples that show, which a later draw can move.
      local a, b, ids = whole:image(), read:image(), whole:map "id"
      for y = 1, 148 do
        for x = 1, 148 do
          local id = ids:get(x, y)
          local shared = samples == 4 and not (id == ids:get(x - 1, y) and id == ids:get(x + 1, y))
            or samples == 4 and not (id == ids:get(x, y - 1) and id == ids:get(x, y + 1))
          support.near({ a:get(x, y) }, { b:get(x, y) }, shared and 3 or 0)
        end
      end
    end
  end)

  it("keeps the meshes and textures of pending draws alive", function()
    local canvas = flat_canvas(4)
    canvas:draw(square(), { material = { texture = mvp.image.new(1, 1, "\10\20\30\255"), shading = "unlit" } })
    collectgarbage()
    collectgarbage()
    assert.same({ 10, 20, 30, 255 }, pixel(canvas, 1, 1))
  end)

  it("refuses bad sizes and options, and is unharmed", function()
    fails("between 1 and 16384", mvp.canvas, 0, 10)
    fails("between 1 and 16384", mvp.canvas, 10, 16385)
    fails("whole number", mvp.canvas, 1.5, 10)
    fails("1 or 4", mvp.canvas, 1, 1, { samples = 2 })
    local canvas = flat_canvas(2)
    canvas:draw(square(), unlit "#0f0")
    fails(
      "unknown option 'colour'; did you mean 'color'?",
      canvas.draw,
      canvas,
      square(1),
      { material = { colour = "#f00" } }
    )
    fails("bad option 'model' (mat4 expected, got mat3)", canvas.draw, canvas, square(1), { model = mvp.mat3() })
    fails("divide bytes by 255", canvas.clear, canvas, { 255, 0, 0 })
    fails("not a colour", canvas.clear, canvas, "red")
    fails("light 1: the direction has zero length", canvas.set_lights, canvas, { { direction = { 0, 0, 0 } } })
    fails("outside the 2x2 canvas", canvas.depth, canvas, 2, 0)
    assert.same({ 0, 255, 0, 255 }, pixel(canvas, 0, 0))
  end)
end)
