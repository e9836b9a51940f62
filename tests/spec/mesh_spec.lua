local mvp = require "mvp"
local support = require "spec.support"

local fails, mesh, near, pi = support.fails, mvp.mesh, support.near, math.pi

-- The volume by the divergence theorem, which is positive only if every front faces out, and the
-- worst agreement between a vertex normal and its triangle's own.
local function measure(solid)
  local data, volume, worst = solid:to_table(), 0, 1
  local positions, normals = mvp.points(data.positions), mvp.points(data.normals)
  for i = 1, #data.indices, 3 do
    local a, b, c = positions[data.indices[i]], positions[data.indices[i + 1]], positions[data.indices[i + 2]]
    volume = volume + a:dot(b:cross(c)) / 6
    worst = math.min(worst, (b - a):cross(c - a):normalize():dot(normals[data.indices[i]]))
  end
  return volume, worst
end

describe("a mesh", function()
  it("needs only positions", function()
    local triangle = mesh.new { positions = { 0, 0, 0, 3, 0, 0, 0, 4, 1 } }
    local low, high = triangle:bounds()
    assert.same({ 1, 3 }, { triangle:triangle_count(), triangle:vertex_count() })
    near(1.5 * math.sqrt(17), triangle:area())
    assert.same({ mvp.vec3(), mvp.vec3(3, 4, 1) }, { low, high })
    near({ 0, 3, 1 }, select(2, triangle:bounds(mvp.rotate_z(pi / 2))))
  end)

  it("gives back what it was made from", function()
    local data = {
      positions = { 0, 0, 0, 1, 0, 0, 0, 1, 0 },
      indices = { 3, 2, 1 },
      lines = { 1, 2 },
      points = { 3 },
      uvs = { 0, 0, 1, 0, 0.5, 1 },
      normals = { 0, 0, 1, 0, 1, 0, 1, 0, 0 },
      colors = { 1, 0, 0, 1, 0, 0.5, 0, 1, 0, 0, 0.25, 0.5 },
    }
    for name, list in pairs(mesh.new(data):to_table()) do
      near(data[name], list, 1e-7)
    end
  end)

  it("refuses lists that do not fit together", function()
    local positions = { 0, 0, 0, 1, 0, 0, 0, 1, 0 }
    fails("the index 4 at [3] is out of range", mesh.new, { positions = positions, indices = { 1, 2, 4 } })
    fails("indices start at 1", mesh.new, { positions = positions, indices = { 0, 1, 2 } })
    fails("whole triangles", mesh.new, { positions = positions, indices = { 1, 2 } })
    fails("3 positions, but 1 normals", mesh.new, { positions = positions, normals = { 0, 0, 1 } })
    fails(
      "bad option 'positions' (a finite number expected at [2], got NaN)",
      mesh.new,
      { positions = { 0, 0 / 0, 0 } }
    )
    fails("0 to 1", mesh.new, { positions = positions, colors = { 255, 0, 0, 0, 0, 0, 0, 0, 0 } })
    fails("'positions' is missing", mesh.new, {})
    fails("segments", mesh.sphere, { segments = 2 })
  end)

  it("comes in shapes with the areas and volumes of the textbook, facing out", function()
    local shapes = {
      { mesh.cube { size = { 1, 2, 3 } }, 22, 6 },
      { mesh.sphere { radius = 2 }, 16 * pi, 32 * pi / 3 },
      { mesh.cylinder { radius = 1, height = 3 }, 8 * pi, 3 * pi },
      { mesh.cone { radius = 3, height = 4 }, 24 * pi, 12 * pi },
      { mesh.torus { radius = 2, tube = 0.5 }, 4 * pi ^ 2, pi ^ 2 },
    }
    for _, shape in ipairs(shapes) do
      for _, solid in ipairs { shape[1], shape[1]:transform(mvp.scale(1, 1, -1)) } do
        local volume, agreement = measure(solid)
        near({ 1, 1, 1 }, { solid:area() / shape[2], volume / shape[3], agreement }, 0.008)
      end
    end
    near({ 0, 1, 0 }, mvp.points(mesh.plane():to_table().normals)[1])
    assert.equal(6, mesh.plane({ size = { 2, 3 } }):area())
  end)

  it("is made from a function, smooth across its seam and poles", function()
    local data = mesh
      .surface(
        function(u, v)
          return mvp.euler(2 * pi * u, pi * (0.5 - v), 0, "yxz") * { 0, 0, 1 }
        end,
        { columns = 24, rows = 12 }
      )
      :to_table()
    near(data.positions, data.normals, 0.03)
    fails("at u = 0, v = 0", mesh.surface, function() return 1, 2 end)
    fails("mine", mesh.surface, function() error "mine" end)
  end)

  it("is smoothed up to a crease angle", function()
    near(1, select(2, measure(mesh.cube():smooth(math.rad(89)))), 1e-6)
    local data = mesh.cube():smooth(math.rad(91)):to_table()
    near((mvp.scale(2 / math.sqrt(3)) * mvp.points(data.positions)):to_table(), data.normals, 1e-6)
    fails("math.rad", mesh.cube().smooth, mesh.cube(), 30)
  end)

  it("is merged with others, keeping their materials apart", function()
    local merged = mesh.merge {
      mesh.cube(),
      { mesh = mesh.plane(), transform = mvp.translate(0, 5, 0), material = { color = "#f00" } },
    }
    local parts = merged:parts()
    assert.same({ 14, 7, 5 }, { merged:triangle_count(), merged:area(), select(2, merged:bounds()).y })
    assert.same({ 13, 2, { 1, 0, 0, 1 } }, { parts[2].first, parts[2].count, parts[2].material.color })
    assert.is_nil(parts[1].material)
    fails("at [2]", mesh.merge, { mesh.cube(), 5 })
  end)

  it("has helpers for figures", function()
    near({ 1, 2, 7 }, mvp.vec3(1, 2, select(2, mesh.arrow({ 1, 2, 3 }, { 1, 2, 7 }):bounds()).z), 1e-6)
    near({ 2, 2, 2 }, select(2, mesh.axes({ length = 2 }):bounds()), 1e-6)
    assert.equal(10, mesh.grid({ cells = 4 }):parts()[1].count)
    near({ 1, 2, 3 }, select(2, mesh.box({ 0, 0, 0 }, { 1, 2, 3 }):bounds()))
    near({ -3, -3, -3 }, (mesh.frustum(mvp.view_volume(mvp.frustum(-1, 1, -1, 1, 1, 3))):bounds()))
    fails("mvp.mesh.arrow: the vector has zero length", mesh.arrow, { 1, 1, 1 }, { 1, 1, 1 })
  end)
end)
