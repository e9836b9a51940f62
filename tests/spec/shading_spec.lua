local mvp = require "mvp"
local support = require "spec.support"

local flat_canvas, near, pixel, square = support.flat_canvas, support.near, support.pixel, support.square
local to_byte, to_linear = support.to_byte, support.to_linear

local function red_at(canvas, x, y)
  return pixel(canvas, x, y)[1]
end

describe("shading", function()
  it("follows Blinn-Phong at every pixel, for both kinds of light", function()
    local eye, lamp, sun, normal =
      mvp.vec3(0, 0, 2), mvp.vec3(0.5, 0.4, 1), mvp.vec3(1, 0.5, -2), mvp.vec3(0.2, -0.1, 1):normalize()
    for _, shininess in ipairs { 0, 1, 20, 900 } do
      local canvas = mvp.canvas(32, 32)
      canvas:set_camera(mvp.translate(-eye), mvp.frustum(-0.5, 0.5, -0.5, 0.5, 1, 9))
      canvas:set_lights {
        ambient = 0.05,
        { direction = sun, intensity = 0.4 },
        { position = lamp, color = "#c00", intensity = 0.7 },
      }
      canvas:draw(
        square(0, { normals = { normal, normal, normal, normal } }),
        { material = { color = "#a00", specular = 0.4, shininess = shininess } }
      )
      local image = canvas:image()
      for i = 0, 1023 do
        local p = mvp.vec3((i % 32 + 0.5) / 16 - 1, 1 - (i // 32 + 0.5) / 16, 0)
        local expected = to_linear(0xaa) * 0.05
        for l, amount in pairs {
          [-sun:normalize()] = 0.4,
          [(lamp - p):normalize()] = 0.7 * to_linear(0xcc) / lamp:distance(p) ^ 2,
        } do
          local h = (l + (eye - p):normalize()):normalize()
          expected = expected + amount * (to_linear(0xaa) * normal:dot(l) + 0.4 * normal:dot(h) ^ shininess)
        end
        near(to_byte(expected), (image:get(i % 32, i // 32)), 0.65)
      end
    end
  end)

  it("gives no highlight from a light behind the surface", function()
    local canvas = flat_canvas(2)
    canvas:set_lights { ambient = 0, { direction = { -1, 0, 0.01 } } }
    canvas:draw(square(), { material = { specular = 1, shininess = 1 } })
    assert.equal(0, red_at(canvas, 0, 0))
  end)

  it("lights back faces, mirrored models and squashed ones by their true normals", function()
    local tilted = mvp.mesh.plane({ size = 9 }):transform(mvp.rotate_x(math.pi / 4))
    local cases = {
      { mvp.mat4(), math.sqrt(0.5) },
      { mvp.rotate_y(math.pi), math.sqrt(0.5) },
      { mvp.scale(-1, 1, 1), math.sqrt(0.5) },
      { mvp.scale(1, 2, 1), math.sqrt(0.8) },
    }
    for _, case in ipairs(cases) do
      local canvas = flat_canvas(2)
      canvas:set_lights { ambient = 0, { direction = { 0, 0, -1 } } }
      canvas:draw(tilted, { model = case[1], material = { specular = 0 } })
      near(to_byte(case[2]), red_at(canvas, 0, 0), 0.6)
    end
  end)

  it("uses the triangle's own normal when flat, or where the mesh has none", function()
    local sideways, none = { 1, 0, 0 }, { 0, 0, 0 }
    local cases = {
      { "phong", { sideways, sideways, sideways, sideways }, 0 },
      { "flat", { sideways, sideways, sideways, sideways }, 255 },
      { "phong", { none, none, none, none }, 255 },
      { "phong", nil, 255 },
    }
    for _, case in ipairs(cases) do
      local canvas = flat_canvas(2)
      canvas:set_lights { ambient = 0, { direction = { 0, 0, -1 } } }
      canvas:draw(square(0, { normals = case[2] }), { material = { shading = case[1], specular = 0 } })
      assert.equal(case[3], red_at(canvas, 0, 0))
    end
  end)

  it("shows the view-space normal as a colour", function()
    local canvas = flat_canvas(2)
    canvas:draw(square(), { material = { shading = "normal" } })
    assert.same({ 128, 128, 255, 255 }, pixel(canvas, 0, 0))
  end)

  it("interpolates vertex colours in linear light, perspective-correct", function()
    local floor = mvp.mesh.new {
      positions = { -9, -1, 1, 9, -1, 1, 9, -1, -9, -9, -1, -9 },
      indices = { 1, 2, 3, 1, 3, 4 },
      colors = { "#000", "#000", "#fff", "#fff" },
    }
    local canvas = mvp.canvas(8, 64)
    canvas:set_camera(mvp.mat4(), mvp.perspective(math.pi / 2, 1 / 8, 0.1, 20))
    canvas:draw(floor, { material = { shading = "unlit" } })
    for y = 36, 63 do
      local distance = 32 / (y + 0.5 - 32)
      near(to_byte((distance + 1) / 10), red_at(canvas, 4, y), 0.6)
    end
  end)

  it("blends transparent surfaces by depth, in any order, and where they cross", function()
    for _, order in ipairs { { 1, 2 }, { 2, 1 } } do
      local canvas = flat_canvas(8, 4)
      for _, i in ipairs(order) do
        canvas:draw(square(), {
          model = mvp.shear_z(i == 1 and 1 or -1, 0),
          material = { color = i == 1 and { 1, 0, 0, 0.6 } or { 0, 0, 1, 0.6 }, shading = "unlit" },
        })
      end
      canvas:draw(square(-2), support.unlit "#0f0")
      near({ to_byte(0.6), to_byte(0.16), to_byte(0.24), 255 }, pixel(canvas, 6, 3), 0.6)
      near({ to_byte(0.24), to_byte(0.16), to_byte(0.6), 255 }, pixel(canvas, 1, 3), 0.6)
      canvas:draw(square(2), support.unlit "#fff")
      assert.same({ 255, 255, 255, 255 }, pixel(canvas, 1, 3))
    end
  end)

  it("blends the nearest 64 of many layers", function()
    local canvas = flat_canvas(2)
    for i = 1, 90 do
      canvas:draw(square((i * 37 % 90) / 90), support.unlit "#ffffff03")
    end
    near(to_byte(1 - (1 - 3 / 255) ^ 64), red_at(canvas, 0, 0), 0.6)
  end)

  it("reads a material's options back, and copies it with changes", function()
    local material = mvp.material { color = "#f00", cull = "back" }
    local changed = material:with { shininess = 5 }
    assert.same(
      { { 1, 0, 0, 1 }, "back", 5, 32 },
      { changed.color, changed.cull, changed.shininess, material.shininess }
    )
    support.fails("did you mean 'phong'", mvp.material, { shading = "pong" })
    support.fails("specular must lie", mvp.material, { specular = -1 })
  end)
end)
