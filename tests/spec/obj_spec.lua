local mvp = require "mvp"
local support = require "spec.support"

local fails, fixtures, load, near = support.fails, support.fixtures, mvp.mesh.load, support.near
local read, says, write = support.read, support.says, support.write

local TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
local TEXTURED = "mtllib a.mtl\n" .. TRIANGLE .. "vt 0 0\nusemtl m\nf 1/1 2/1 3/1\n"

local scratch = support.folder()
local function from_text(text)
  return load(write(scratch .. "a.obj", text))
end

local function contents(mesh)
  local data = mesh:to_table()
  for i, part in ipairs(mesh:parts()) do
    local m = part.material or {}
    data[i] = { part.name, part.count, m.color, m.shininess, m.texture and m.texture:bytes() }
  end
  return data
end

local function wide(format, mark)
  return function(text)
    return (mark .. text):gsub(
      utf8.charpattern,
      function(letter)
        return format:pack(utf8.codepoint(letter))
      end
    )
  end
end

local function replacing(pattern, replacement)
  return function(text)
    return text:gsub(pattern, replacement)
  end
end

describe("OBJ", function()
  it("has materials, maps with options, colours, groups, lines and points", function()
    local house = load(fixtures .. "house.obj")
    local parts, data = house:parts(), house:to_table()
    assert.same(
      { "Façade", 2, 0.25, 40.5 },
      { parts[1].name, parts[1].count, parts[1].material.specular, parts[1].material.shininess }
    )
    assert.same({ 255, 128, 0, 255 }, { parts[1].material.texture:get(0, 0) })
    assert.same({ { 0.8, 0.2, 0.1, 0.75 }, 0 }, { parts[2].material.color, parts[2].material.specular })
    assert.same({ "lines", 2, "points", 1 }, { parts[3].primitive, parts[3].count, parts[4].primitive, parts[4].count })
    near({ 0.5, 0, 2.5, 0, 2.5, 2 }, { table.unpack(data.uvs, 1, 6) })
    near({ 1, 0.5, 0.5, 1 }, { table.unpack(data.colors, 9, 12) }, 1e-7)
    near(3.75 + 1.25 * math.sqrt(1.0625), house:area())
  end)

  for form, change in pairs {
    ["a BOM"] = replacing("^", "\u{feff}"),
    ["UTF-16LE"] = wide("<I2", "\u{feff}"),
    ["UTF-16BE without a BOM"] = wide(">I2", ""),
    ["UTF-32"] = wide("<I4", "\u{feff}"),
    ["Windows-1252"] = replacing("ç", "\xe7"),
    ["CRLF"] = replacing("\n", "\r\n"),
    ["CR alone"] = replacing("\n", "\r"),
    ["tabs and blank lines"] = replacing("[ \n]", { [" "] = " \t", ["\n"] = "\t\n\n  " }),
    ["upper-case keywords"] = replacing("%f[^\n%z][%a_]+", string.upper),
    ["comments after values"] = replacing("\n", " # C:\\models\\\n"),
    ["continued lines"] = replacing("(%d) ", "%1 \\\r\n"),
    ["decimal commas"] = replacing("(%d)%.(%d)", "%1,%2"),
    ["exponents and signs"] = replacing(
      " (%d*)%.(%d%d?)",
      function(whole, part) return (" +%s%sE-0%d"):format(whole, part, #part) end
    ),
    ["long and bare decimals"] = replacing(" 0?(%d?%.%d+)", " %1000000000000000000000000"),
    ["padding at its end"] = replacing("\n$", "\x1a\0\0\0"),
  } do
    it("reads the same with " .. form .. ", in the model or in its library", function()
      for _, changed in ipairs { "house.obj", "house.mtl" } do
        for _, name in ipairs { "house.obj", "house.mtl", "orange16.png" } do
          write(scratch .. name, name == changed and (change(read(fixtures .. name))) or read(fixtures .. name))
        end
        assert.same(contents(load(fixtures .. "house.obj")), contents(load(scratch .. "house.obj")))
      end
    end)
  end

  it("reads lines that cross the reader's window, with any ending", function()
    for _, ending in ipairs { "\n", "\r\n", "\r" } do
      local text = ("#" .. ("-"):rep(200000) .. "\n" .. (TRIANGLE .. "f -3 \\\n-2 -1\n"):rep(9000) .. "f 1 2 0\n"):gsub(
        "\n",
        ending
      )
      fails("line 45002", from_text, text)
      assert.equal(4500, from_text(text:sub(1, -9 - #ending + 1)):area())
    end
  end)

  support.needing(it, pending, "localedef")("reads and writes alike under a locale with a decimal comma", function()
    local folder = support.folder()
    support.output("localedef -i de_DE -f UTF-8 ./de_DE.UTF-8", folder)
    write(folder .. "copy.lua", [[assert(os.setlocale "de_DE.UTF-8") require("mvp").mesh.load(arg[1]):save "copy.obj"]])
    support.output(("LOCPATH=. %s copy.lua %s"):format(support.mvp, support.quoted(fixtures .. "house.obj")), folder)
    says(read(folder .. "copy.obj"), "v 2.5 1.5 0")
    says(read(folder .. "copy.mtl"), "Ns 40.5")
  end)

  it("counts negative indices from the face's own line, and allows later vertices", function()
    assert.same(
      { 2, 2.5 },
      { load(fixtures .. "relative.obj"):triangle_count(), load(fixtures .. "relative.obj"):area() }
    )
    assert.equal(0.5, from_text("v 0 0 0\nf -1 2 3\nv 1 0 0\nv 0 1 0\n"):area())
  end)

  it("cuts a concave polygon without covering its notch", function()
    local mesh = load(fixtures .. "concave.obj")
    assert.equal(4, mesh:area())
    assert.is_nil(mvp.ray({ 2, 0.5, 1 }, { 0, 0, -1 }):hit_mesh(mesh))
  end)

  it("keeps survey coordinates, and a German locale's numbers", function()
    near(0.005, load(fixtures .. "far_away.obj"):area(), 1e-9)
    near(4684683.1, select(2, load(fixtures .. "far_away.obj"):bounds()).y, 0)
    assert.equal(1.5, load(fixtures .. "decimal_comma.obj"):area())
  end)

  it("finds a texture as Windows names it, and shows it beside a black Kd", function()
    local material = load(fixtures .. "windows.obj"):parts()[1].material
    assert.same(
      { { 1, 1, 1, 1 }, "clamp", 255, 128, 0, 255 },
      { material.color, material.wrap, material.texture:get(0, 0) }
    )
  end)

  it("finds textures by paths from another machine, and in legacy code pages", function()
    local folder = support.folder()
    support.output("mkdir Textures maps", folder)
    write(folder .. "a.obj", TEXTURED)
    for written, real in pairs {
      ["C:\\Users\\me\\My Model\\wood.PNG"] = "wood.png",
      ["/home/me/maps/tile.png"] = "maps/tile.png",
      ["..\\..\\skin.png"] = "Textures/Skin.png",
      ['"two words.png"'] = "two words.png",
      ["gr\xfcn.png"] = "grün.png",
      ["\xe4\xf3\xe1.png"] = "дуб.png",
      ["\x95\x5c.png"] = "表.png",
    } do
      write(folder .. real, read(fixtures .. "orange16.png"))
      write(folder .. "a.mtl", "newmtl M\nmap_Kd -bm 1 -mm 0 1 " .. written)
      assert.is_truthy(load(folder .. "a.obj"):parts()[1].material.texture, real)
    end
  end)

  it("takes opacity from d, Tr and map_d", function()
    write(scratch .. "mask.ppm", "P2 1 1 255 51")
    for lines, alpha in pairs { ["Tr 0.25"] = 0.75, ["d 0.5\nTr 0"] = 0.5, ["Tr 1"] = 1, ["map_d mask.ppm"] = 0.2 } do
      write(scratch .. "a.mtl", "newmtl m\n" .. lines)
      local material = from_text(TEXTURED):parts()[1].material
      near(alpha, material.texture and select(4, material.texture:get(0, 0)) / 255 or material.color[4])
    end
  end)

  it("warns of a missing or unusable library or texture, and still loads", function()
    local folder = support.folder()
    write(folder .. "a.obj", TEXTURED)
    support.output("mkfifo pipe.png", folder)
    for _, case in ipairs {
      { nil, "'a.mtl' was not found" },
      { "map_Kd gone.png", "'gone.png' was not found" },
      { "map_Kd pipe.png", "a device or a pipe" },
      { "map_Kd /dev/zero", "a device or a pipe" },
      { "map_Kd a.obj", "not a PNG" },
      { "Kd red", "line 2: expected a colour, found 'red'" },
    } do
      local _ = case[1] and write(folder .. "a.mtl", "newmtl m\n" .. case[1])
      local warnings, mesh = support.warnings(load, folder .. "a.obj")
      assert.same({ 1, 1 }, { #warnings, mesh:triangle_count() })
      says(warnings[1], case[2])
    end
  end)

  it("is smoothed by its groups, or else up to a crease", function()
    local function vertices(height, first, second)
      return from_text(
        ("v 0 0 0\nv 0 1 0\nv 1 0 %g\nv -1 0 %g\n%s\nf 1 3 2\n%s\nf 1 2 4\n"):format(height, height, first, second)
      ):vertex_count()
    end
    assert.same(
      { 4, 6, 4, 6 },
      { vertices(0.2, "", ""), vertices(2, "", ""), vertices(2, "s 1", ""), vertices(0.2, "s 1", "s 2") }
    )
    assert.is_nil(from_text(TRIANGLE .. "s off\nf 1 2 3"):to_table().normals)
  end)

  it("is a point cloud without faces, and drops vertices that nothing uses", function()
    assert.same({ 1, 2, 3 }, from_text(TRIANGLE):to_table().points)
    near({ 1, 0.2, 0, 1 }, from_text("v 0 0 0 255 51 0"):to_table().colors, 1e-7)
    near({ 1, 1, 0 }, select(2, from_text(TRIANGLE .. "v 99 99 99\nvn nan -1.#IND 0\nf 1//1 2//1 3//1"):bounds()))
  end)

  it("that is broken is an error with its name, the line and the cause", function()
    fails("bad_index.obj: line 4: there is no vertex 9", load, fixtures .. "bad_index.obj")
    fails("line 2: expected three numbers for a vertex, found 'nan'", from_text, "\nv 0 nan 0")
    fails("line 1: expected three numbers for a vertex, found the end of the line", from_text, "v 0 1")
    fails("found '1,234.5'", from_text, "v 0 1,234.5 0")
    fails("line 4: a face needs 3 or more vertices", from_text, TRIANGLE .. "f 1 2")
    fails("no vertex 18446744073709551617", from_text, TRIANGLE .. "f 1 2 18446744073709551617")
    fails("no vertex -4", from_text, TRIANGLE .. "f 1 2 -4")
    fails("more than 100000 corners", from_text, TRIANGLE .. "f" .. (" 1 2 3"):rep(40000))
    fails("line 4: binary data", from_text, TRIANGLE .. "f 1\0 2 3\n")
    fails("no triangles", from_text, "<html>Not Found</html>")
    fails("empty", from_text, "")
    fails("No such file", load, scratch .. "gone.obj")
    fails("unknown format", load, write(scratch .. "a.blend", "x"))
  end)
end)
