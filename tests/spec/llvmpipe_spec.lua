-- Mesa llvmpipe as an outside oracle.
local mvp = require "mvp"
local support = require "spec.support"
local twin = require "peers.twin"

local it_with_mesa = support.needing(it, pending, "llvmpipe")

-- The share of pixels more than `tolerance` apart, and the share that mvp covered.
local function compare(scene, tolerance)
  scene.width, scene.height = scene.width or 256, scene.height or 192
  local ours, canvas = twin.with_mvp(scene)
  local theirs, gl = twin.with_llvmpipe(scene)
  local _ <close> = gl
  ours()
  theirs()
  local covered = support.count(canvas, function(r, g, b) return r + g + b > 0 end) / (scene.width * scene.height)
  return twin.difference(canvas:image():bytes(), gl:bytes(), tolerance), covered
end

describe("beside llvmpipe", function()
  it_with_mesa("random triangles, many through the near plane, cover the same pixels", function()
    local apart, covered, clipped = 0, 0, 0
    for trial = 1, 30 do
      local draws = {}
      for i = 1, 12 do
        local center, corners = support.random_vec3(1.2) - { 0, 0, 1.2 }, {}
        for k = 1, 3 do
          corners[k] = center + support.random_vec3(i % 3 == 0 and 0.3 or 1.6)
        end
        local low, high = mvp.points(corners):bounds()
        clipped = clipped + (low.z < -0.4 and high.z > -0.4 and 1 or 0)
        draws[i] = {
          mesh = mvp.mesh.new { positions = corners },
          material = {
            shading = "unlit",
            color = { i / 12, 1 - i / 12, i % 2 },
            cull = trial % 2 == 0 and "back" or "none",
          },
        }
      end
      local differing, drawn =
        compare({ eye = { 0, 0, 0 }, target = { 0, 0, -1 }, fovy = 1.4, near = 0.4, far = 4, draws = draws }, 1)
      assert.is_true(differing < 0.001, differing)
      apart, covered = apart + differing / 30, covered + drawn / 30
    end
    assert.is_true(clipped > 100 and covered > 0.3 and apart < 0.0002, ("%d %g %g"):format(clipped, covered, apart))
  end)

  it_with_mesa("Blinn-Phong agrees to a step or two, for both kinds of light and 1 or 4 samples", function()
    for i, light in ipairs { { direction = { -1, -2, -3 } }, { position = { 1, 2, 2 }, intensity = 4 } } do
      local draws = {
        {
          mesh = mvp.mesh.torus(),
          model = mvp.rotate_x(0.8) * mvp.scale(1, 1.5, 0.8),
          material = { color = "#e07a5f", specular = 0.6, shininess = 50 },
        },
      }
      local apart, covered = compare({ eye = { 0, 0, 3.5 }, light = light, draws = draws }, 2)
      assert.is_true(apart < 0.001 and covered > 0.2, apart)
      assert.is_true(compare({ eye = { 0, 0, 3.5 }, light = light, draws = draws, samples = 4 }, 70) < 0.003 * i)
    end
  end)

  it_with_mesa("a textured floor agrees from magnified to far minified", function()
    local bytes = {}
    for i = 0, 64 * 64 - 1 do
      bytes[i + 1] = string.char((i % 64 // 8 + i // 512) % 2 * 200 + 30, i % 64 * 4, i // 64 * 4, 255)
    end
    local floor = mvp.mesh.new {
      positions = { -40, 0, 40, 40, 0, 40, 40, 0, -40, -40, 0, -40 },
      uvs = { -9, -9, 21, -9, 21, 21, -9, 21 },
      indices = { 1, 2, 3, 1, 3, 4 },
    }
    local apart, covered = compare({
      eye = { 0.3, 1, 3 },
      draws = {
        { mesh = floor, material = { shading = "unlit", texture = mvp.image.new(64, 64, table.concat(bytes)) } },
      },
    }, 12)
    assert.is_true(apart < 0.005 and covered > 0.7, apart)
  end)

  it_with_mesa("vertex colours and blending agree", function()
    local draws = {
      {
        mesh = support.square(0, { colors = { "#f22", "#2f2", "#22f", "#fff" } }),
        model = mvp.rotate_y(1),
        material = { shading = "unlit" },
      },
      {
        mesh = mvp.mesh.sphere { radius = 0.3 },
        model = mvp.translate(0.3, 0, 1),
        material = { color = "#4080ff80", cull = "back" },
      },
    }
    local apart, covered = compare({ eye = { 0, 0, 2.5 }, draws = draws }, 3)
    assert.is_true(apart < 0.001 and covered > 0.2, apart)
  end)
end)
