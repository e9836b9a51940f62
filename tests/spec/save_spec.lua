local mvp = require "mvp"
local support = require "spec.support"

local load, near = mvp.mesh.load, support.near

-- An attribute corner by corner, which does not depend on how vertices are numbered.
local function by_corner(mesh, name, size, list)
  local data, values = mesh:to_table(), {}
  for _, index in ipairs(data[list or "indices"]) do
    table.move(data[name], size * (index - 1) + 1, size * index, #values + 1, values)
  end
  return values
end

local function colorful(transform)
  local data = mvp.mesh.torus({ segments = 7, rings = 5 }):to_table()
  data.colors = {}
  for i = 1, #data.positions do
    data.colors[i] = i % 256 / 255
  end
  return mvp.mesh.new(data):transform(transform)
end

describe("a saved mesh", function()
  local folder = support.folder()

  it("reads back the same, near the origin or far from it", function()
    for _, mesh in ipairs { colorful(mvp.rotate_x(1)), colorful(mvp.translate(0, 4684683, 0)) } do
      for _, format in ipairs { "obj", "ply", "stl" } do
        mesh:save(folder .. "a." .. format)
        local copy = load(folder .. "a." .. format)
        for name, size in
          pairs(format == "stl" and { positions = 3 } or { positions = 3, normals = 3, uvs = 2, colors = 4 })
        do
          near(by_corner(mesh, name, size), by_corner(copy, name, size), 2e-7)
        end
      end
    end
  end)

  it("keeps lines, points and flat triangles in OBJ and PLY", function()
    local mesh = mvp.mesh.new {
      positions = { 0, 0, 0, 1, 0, 0, 0, 1, 0, 5, 5, 5 },
      indices = { 1, 2, 3 },
      lines = { 1, 4 },
      points = { 4 },
    }
    for _, name in ipairs { "a.obj", "a.ply" } do
      mesh:save(folder .. name)
      assert.same(mesh:to_table(), load(folder .. name):to_table())
    end
    support.fails("only triangles", mesh.save, mvp.mesh.grid(), folder .. "a.stl")
    support.fails("unknown format", mesh.save, mesh, folder .. "a.fbx")
  end)

  it("keeps materials and textures in OBJ, under a name with spaces", function()
    local house = load(support.fixtures .. "house.obj")
    house:save(folder .. "my house.obj")
    local function picture(mesh)
      local scene = mvp.scene()
      scene:add { mesh = mesh }
      return scene:render { width = 60, height = 60 }
    end
    local warnings, copy = support.warnings(load, folder .. "my house.obj")
    assert.same(
      { 0, 0, "Façade" },
      { #warnings, support.apart(picture(house), picture(copy), 1), copy:parts()[1].name }
    )
  end)

  support.needing(it, pending, "assimp")("reads back the same in Assimp", function()
    local mesh = colorful(mvp.rotate_x(1))
    for _, name in ipairs { "a.obj", "a.ply", "a.stl" } do
      mesh:save(folder .. name)
      local triangles, area =
        support.output(support.quoted(support.build .. "/tests/assimp_load") .. " " .. name, folder):match "(%d+) (%S+)"
      near({ 70, mesh:area() }, { tonumber(triangles), tonumber(area) }, 1e-5)
    end
  end)
end)
