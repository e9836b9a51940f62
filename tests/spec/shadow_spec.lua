local mvp = require "mvp"
local support = require "spec.support"

-- From above, with x from -4 to 4. The light falls at 45 degrees towards +x.
local function yard(size, things, shadows)
  local canvas, scale = mvp.canvas(160, 160), mvp.scale(size)
  canvas:set_camera(
    mvp.look_at({ 0, 9 * size, 0 }, { 0, 0, 0 }, { 0, 0, -1 }),
    mvp.ortho(-4 * size, 4 * size, -4 * size, 4 * size, size, 20 * size)
  )
  canvas:set_lights { ambient = 0.1, { direction = { 1, -1, 0 }, shadows = shadows ~= false, softness = 2 } }
  for _, thing in ipairs(things) do
    canvas:draw(thing.mesh, {
      model = scale * (thing.model or mvp.mat4()),
      material = thing.material or { specular = 0 },
      casts_shadow = thing.casts_shadow,
    })
  end
  return canvas
end

local floor = { mesh = mvp.mesh.plane { size = 2000 } }
local LIT, DARK = support.to_byte(0.1 + math.sqrt(0.5)), support.to_byte(0.1)

local function roof(more)
  more.mesh, more.model = mvp.mesh.plane { size = 2 }, mvp.translate(-2, 3, 0)
  return more
end

local function dark_pixels(canvas)
  return support.count(canvas, function(r) return r < support.to_byte(0.1 + math.sqrt(0.5) / 2) end)
end

describe("shadows", function()
  it("fall where the geometry says, at any scale of scene", function()
    for _, size in ipairs { 1e-6, 1, 1e6 } do
      local canvas = yard(size, { floor, roof {} })
      support.near(DARK, support.pixel(canvas, 100, 80)[1], 0.6)
      support.near(LIT, support.pixel(canvas, 130, 80)[1], 0.6)
      support.near(40 * 40, dark_pixels(canvas), 20)
    end
  end)

  it("have soft edges", function()
    local canvas = yard(1, {
      floor,
      roof {},
      { mesh = mvp.mesh.cube(), model = mvp.translate(0, 0.5, 3) },
      { mesh = mvp.mesh.cube(), model = mvp.translate(0, 0.5, -3) },
    })
    assert.is_true(support.count(canvas, function(r) return r > DARK + 5 and r < LIT - 5 end) > 300)
  end)

  it("leave no acne on what nothing shades, flat, tilted or curved", function()
    local dome = mvp.mesh.sphere { radius = 1.5 }
    for _, size in ipairs { 1e-5, 1, 1e5 } do
      local things = {
        { mesh = dome, model = mvp.translate(0, 0, -2) },
        { mesh = mvp.mesh.plane { size = 3 }, model = mvp.translate(-2, 0, 2) * mvp.rotate_z(-0.6) },
        { mesh = mvp.mesh.cube { size = 2 }, model = mvp.translate(2, 3, 2) * mvp.rotate_z(0.2) },
      }
      assert.equal(0, support.apart(yard(size, things), yard(size, things, false), 2))
    end
  end)

  it("fall on a thick floor too", function()
    local slab = { mesh = mvp.mesh.cube { size = { 500, 2, 500 } }, model = mvp.translate(0, -1, 0) }
    support.near(40 * 40, dark_pixels(yard(1, { slab, roof {} })), 20)
  end)

  it("come from cut-outs as they are cut, and not from glass or what opts out", function()
    local half = { specular = 0, texture = mvp.image.new(2, 1, "\255\255\255\255\255\255\255\0"), alpha_cutoff = 0.5 }
    support.near(20 * 40, dark_pixels(yard(1, { floor, roof { material = half } })), 20)
    assert.equal(0, dark_pixels(yard(1, { floor, roof { casts_shadow = false } })))
    assert.equal(0, dark_pixels(yard(1, { floor, roof { material = { color = "#ffffff70", specular = 0 } } })))
    support.near(
      40 * 40,
      dark_pixels(yard(1, { floor, roof { material = { color = "#fffffff0", specular = 0 } } })),
      20
    )
  end)

  it("are for directional lights alone", function()
    local lit_by_a_point = mvp.scene { shadows = true, lights = { { position = { 0, 1, 0 } } } }
    support.fails("shadows need a directional light", lit_by_a_point.render, lit_by_a_point)
    support.fails(
      "only a directional light",
      mvp.canvas(1, 1).set_lights,
      mvp.canvas(1, 1),
      { { position = { 0, 1, 0 }, shadows = true } }
    )
  end)
end)
