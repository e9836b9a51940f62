local mvp = require "mvp"
local support = require "spec.support"

local fails, fixtures, load, near, read = support.fails, support.fixtures, mvp.mesh.load, support.near, support.read

local scratch = support.folder()
local function stl(bytes)
  return load(support.write(scratch .. "a.STL", bytes))
end

local function ply(header, data, format)
  return load(
    support.write(
      scratch .. "a.ply",
      ("ply\nformat %s 1.0\n%s\nend_header\n%s"):format(format or "ascii", header, data)
    )
  )
end

local VERTICES = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
local FACE = "element face 1\nproperty list uchar int vertex_indices"
local CORNERS = "0 0 0\n1 0 0\n0 1 0\n"

describe("STL", function()
  local text, binary = read(fixtures .. "two_solids.stl"), read(fixtures .. "solid_header.stl")

  it("as text holds several solids, however it was saved", function()
    for _, form in ipairs {
      text,
      text:upper(),
      (text:gsub("\n", "\r")),
      (text:gsub("%s+", " ")),
      "\u{feff}" .. text:gsub("%.", ","),
      "\xff\xfe" .. text:gsub(".", "%0\0"),
    } do
      assert.same({ 2, 3.25 }, { stl(form):triangle_count(), stl(form):area() })
    end
  end)

  it("as binary may start with 'solid', have zero normals, no count, or bytes to spare", function()
    for _, form in ipairs { binary, binary .. "\n\n", binary:sub(1, 80) .. "\0\0\0\0" .. binary:sub(85) } do
      local canvas = support.flat_canvas(8)
      canvas:set_lights { ambient = 0, { direction = { 0, 0, -1 } } }
      canvas:draw(stl(form), { material = {} })
      assert.same({ 0.5, 255 }, { stl(form):area(), support.pixel(canvas, 4, 3)[1] })
    end
  end)

  it("that is broken is an error at once, with the line or byte", function()
    fails("truncated.stl: byte 80: the header claims 4000000000 triangles", load, fixtures .. "truncated.stl")
    fails(
      "byte 108: a corner of triangle 1 is not finite",
      stl,
      binary:sub(1, 108) .. string.pack("<f", 0 / 0) .. binary:sub(113)
    )
    fails("line 5: the file ends in the middle of a facet", stl, text:match "^.-vertex.-vertex.-\n")
    fails("line 5: expected three numbers", stl, (text:gsub("1%.5", "x")))
    support.says(support.warnings(stl, text:match "^.-endfacet\n")[1], "cut short")
  end)
end)

describe("PLY", function()
  it("is read in both byte orders, with any types, and properties that we do not know", function()
    assert.same(
      { 2, 2 },
      { load(fixtures .. "big_endian.ply"):triangle_count(), load(fixtures .. "big_endian.ply"):area() }
    )
    local header = "element vertex 3\nproperty short z\nproperty list ushort double junk\nproperty int8 y\n"
      .. "property uint x\nproperty ushort red\n"
      .. "property ushort green\nproperty ushort blue\nelement other 1\nproperty float a\nelement face 1\n"
      .. "property uchar flags\nproperty list uint short vertex_index"
    for format, order in pairs { binary_little_endian = "<", binary_big_endian = ">" } do
      local vertex = order .. "hHdbI4HHH"
      local data = vertex:pack(-300, 1, 9, 0, 0, 65535, 0, 13107)
        .. vertex:pack(-300, 1, 9, 0, 4, 0, 0, 0)
        .. vertex:pack(-300, 1, 9, -2, 0, 0, 0, 0)
      local mesh = ply(header, data .. (order .. "fBI4hhh"):pack(1, 7, 3, 0, 1, 2), format):to_table()
      near({ 0, 0, -300, 4, 0, -300, 0, -2, -300 }, mesh.positions)
      near({ 1, 0, 0.2, 1 }, { table.unpack(mesh.colors, 1, 4) }, 1e-7)
    end
  end)

  it("has colours, a texture by corner, and edges", function()
    local mesh = load(fixtures .. "colored.ply")
    local parts, canvas = mesh:parts(), support.flat_canvas(200)
    assert.same({ 1.5, 1 }, { mesh:area(), parts[2].count })
    canvas:draw(mesh, { material = parts[1].material:with { shading = "unlit" } })
    near({ 255, 128, 0, 255 }, support.pixel(canvas, 100, 0), 2)
  end)

  it("may list faces first, use strips, and colour its faces", function()
    assert.equal(0.5, ply(FACE .. "\n" .. VERTICES, "3 0 1 2\n" .. CORNERS):area())
    local strips = ply(
      VERTICES:gsub("3", "4") .. "element tristrips 1\nproperty list int int vertex_indices",
      CORNERS .. "1 1 0\n5 0 1 2 3 -1\n"
    )
    assert.same({ 1, 2, 3, 3, 2, 4 }, strips:to_table().indices)
    local painted = ply(
      VERTICES .. FACE .. "\nproperty uchar red\nproperty uchar green\nproperty uchar blue",
      CORNERS .. "3 0 1 2 0 255 0\n"
    )
    near({ 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1 }, painted:to_table().colors, 1e-7)
  end)

  it(
    "without faces is a point cloud, less the points that a scanner did not see",
    function()
      assert.same({ 1, 2 }, ply(VERTICES .. "element face 0", "0 0 0\nnan nan nan\n1,5 2 3"):to_table().points)
    end
  )

  it("keeps a data byte that looks like the rest of a line ending", function()
    local header = "ply\rformat binary_little_endian 1.0\relement vertex 1\rproperty uchar x\rproperty uchar y\r"
      .. "property uchar z\rend_header\r"
    near({ 10, 13, 0 }, (load(support.write(scratch .. "cr.ply", header .. "\n\r\0")):bounds()))
  end)

  it("that is broken is an error with the line or byte", function()
    fails("line 3: the header claims 4000000000 of 'vertex'", ply, VERTICES:gsub("3", "4000000000"), CORNERS)
    fails("line 13: face 1 of 1: there is no vertex 3", ply, VERTICES .. FACE, CORNERS .. "3 0 1 3\n")
    fails(
      "line 11: vertex 2 of 3: expected a number, found the end of the line",
      ply,
      VERTICES .. FACE,
      "0 0 0\n1 0\n0 1 0\n3 0 1 2\n"
    )
    fails(
      "byte 205: face 1 of 1: the file ends early",
      ply,
      VERTICES .. FACE,
      ("\0"):rep(36) .. "\3\0\0",
      "binary_little_endian"
    )
    fails("line 4: expected a type", ply, "element vertex 1\nproperty complex x", "1")
    fails("needs x, y and z", ply, "element vertex 1\nproperty float x", "1")
    fails("not a PLY file", load, support.write(scratch .. "a.ply", "solid"))
  end)
end)
