local mvp = require "mvp"
local support = require "spec.support"

local near = support.near

local function two_things(projection, samples)
  local canvas = mvp.canvas(40, 30, { samples = samples })
  canvas:set_camera(mvp.look_at({ 5, 0, 0 }, { 0, 0, 0 }, { 0, 1, 0 }), projection)
  canvas:draw(mvp.mesh.cube(), { model = mvp.rotate_x(0.4), id = 7 })
  canvas:draw(mvp.mesh.cube { size = { 1, 2, 2.5 } }, { model = mvp.translate(-2, 0, 0), id = 1000000 })
  return canvas
end

local perspective, orthographic = mvp.perspective(0.5, 4 / 3, 0.1, 100), mvp.ortho(-2, 2, -1.5, 1.5, 1, 20)

describe("maps", function()
  it("hold depths along the view axis, ids and normals, never blended", function()
    for i, projection in ipairs { perspective, orthographic, perspective, orthographic } do
      local canvas, met = two_things(projection, i > 2 and 4 or 1), {}
      local depth, ids, normals = canvas:map "depth", canvas:map "id", canvas:map "normal"
      for at = 0, 1199 do
        local x, y = at % 40, at // 40
        local id = ids:get(x, y)
        met[id] = true
        near(({ [0] = math.huge, [7] = 4.5, [1000000] = 6.5 })[id], depth:get(x, y), 1e-6)
        near({ id == 0 and 0 or 1, 0, 0 }, normals:get(x, y), 1e-6)
        assert.equal(depth:get(x, y), canvas:depth(x, y))
        assert.equal(id, canvas:pick(x, y) or 0)
      end
      assert.same({ [0] = true, [7] = true, [1000000] = true }, met)
    end
  end)

  it("number triangles from 1 through all of a mesh's parts, and draws by their order", function()
    local canvas = support.flat_canvas(8)
    canvas:draw(support.square(-1))
    canvas:draw(mvp.mesh.merge { support.square(0), support.square(1) })
    assert.same({ 2, 3, 2, 4 }, { select(1, canvas:pick(7, 6)), select(2, canvas:pick(7, 6)), canvas:pick(0, 1) })
  end)

  it("look through glass, lines and text", function()
    local canvas = support.flat_canvas(9)
    canvas:draw(support.square(1), { material = { color = "#ffffff80" } })
    canvas:line({ -1, 0, 2 }, { 1, 0, 2 }, { width = 9 })
    assert.is_nil(canvas:pick(4, 4))
  end)

  support.needing(it, pending, "python")("open in NumPy, and as pictures in Pillow", function()
    local canvas, folder = two_things(perspective), support.folder()
    for _, kind in ipairs { "depth", "normal", "id" } do
      canvas:map(kind):save(folder .. kind .. ".npy")
      canvas:map(kind):save(folder .. kind .. ".png")
    end
    assert.equal(
      "(30, 40) float32 4.5 inf\n(30, 40, 3) float32 [1. 0. 0.] [0. 0. 0.]\n(30, 40) int32 7 0\n[255, 0] (255, 128, "
        .. "128) 3\n",
      support.python(
        [[
for kind in "depth", "normal", "id":
    values = np.load(kind + ".npy")
    print(values.shape, values.dtype, values[15, 20].round(4), values[0, 0])
print([Image.open("depth.png").getpixel(at)[0] for at in ((20, 15), (0, 0))],
      Image.open("normal.png").getpixel((20, 15)), len(Image.open("id.png").getcolors()))
]],
        folder
      )
    )
  end)
end)
