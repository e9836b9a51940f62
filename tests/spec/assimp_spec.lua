local mvp = require "mvp"
local support = require "spec.support"

local fails, load, near, read, write = support.fails, mvp.mesh.load, support.near, support.read, support.write
local it_with_assimp = support.needing(it, pending, "assimp")

-- A unit triangle with texture coordinates, and then a PNG.
local PNG = read(support.fixtures .. "orange16.png")
local BUFFER = string.pack("<" .. ("f"):rep(15), 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0.25) .. PNG

local function gltf(parts)
  return ([[{"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [%s],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
    "materials": [{"name": "paint", %s}], "textures": [{"source": 0}], "images": [%s],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3",
      "min": [0, 0, 0], "max": [1, 1, 0]},
      {"bufferView": 1, "componentType": 5126, "count": 3, "type": "VEC2"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}, {"buffer": 0, "byteOffset": 36, "byteLength": 24},
      {"buffer": 0, "byteOffset": 60, "byteLength": %d}],
    "buffers": [{%s "byteLength": %d}]}]]):format(
    parts.nodes or '{"mesh": 0}',
    parts.material or '"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}',
    parts.image or '{"bufferView": 2, "mimeType": "image/png"}',
    #PNG,
    parts.uri or '"uri": "data.bin",',
    #BUFFER
  )
end

local function glb(json)
  local text, data = json .. (" "):rep(-#json % 4), BUFFER .. ("\0"):rep(-#BUFFER % 4)
  return string.pack("<c4I4I4I4c4", "glTF", 2, 28 + #text + #data, #text, "JSON")
    .. text
    .. string.pack("<I4c4", #data, "BIN")
    .. data
end

local folder = support.folder()
write(folder .. "data.bin", BUFFER)
write(folder .. "my paint.png", PNG)

describe("through Assimp", function()
  it_with_assimp("glTF nodes are placed, and a mirror keeps its front", function()
    local nodes = '{"translation": [0, 0, 5], "children": [1, 2]}, '
      .. '{"mesh": 0, "scale": [2, 2, 2]}, {"mesh": 0, "scale": [-1, 1, 1]}'
    local mesh, canvas = load(write(folder .. "a.gltf", gltf { nodes = nodes })), support.flat_canvas(8)
    local low, high = mesh:bounds()
    near({ -1, 0, 5, 2, 2, 5, 2.5 }, { low.x, low.y, low.z, high.x, high.y, high.z, mesh:area() })
    canvas:draw(mesh, { model = mvp.translate(0, 0, -5), material = { cull = "back" } })
    assert.equal(2, canvas:stats().drawn)
  end)

  it_with_assimp("base colours are linear, and alpha counts only where the file says so", function()
    for mode, alpha in pairs { OPAQUE = 1, BLEND = 0.5 } do
      local material = ('"alphaMode": "%s", "pbrMetallicRoughness": {"baseColorFactor": [0.5, 0, 1, 0.5]}'):format(mode)
      near(
        { support.to_byte(0.5) / 255, 0, 1, alpha },
        load(write(folder .. "a.gltf", gltf { material = material })):parts()[1].material.color,
        1e-6
      )
    end
  end)

  it_with_assimp("textures are found inside a GLB and beside a glTF, with v turned up", function()
    for _, path in ipairs {
      write(folder .. "a.glb", glb(gltf { uri = "" })),
      write(folder .. "a.gltf", gltf { image = '{"uri": "my%20paint.png"}' }),
    } do
      assert.same({ 255, 128, 0, 255 }, { load(path):parts()[1].material.texture:get(0, 0) })
      near({ 0, 1, 1, 1, 0, 0.75 }, load(path):to_table().uvs)
    end
    local warnings, mesh = support.warnings(load, write(folder .. "a.gltf", gltf { image = '{"uri": "gone.png"}' }))
    support.says(warnings[1], "'gone.png' was not found")
    assert.equal(1, mesh:triangle_count())
  end)

  support.needing(it, pending, "assimp", "assimp_tool")("FBX, Collada and 3MF keep their shape and colour", function()
    mvp.mesh
      .merge({ { mesh = mvp.mesh.cube { size = { 1, 2, 3 } }, material = { color = "#ff0000" } } })
      :save(folder .. "box.obj")
    -- Assimp 5.2 cannot read the binary FBX that it writes.
    for format, writer in pairs { fbx = "fbxa", dae = "collada", ["3mf"] = "3mf" } do
      support.output(("assimp export box.obj box.%s -f%s"):format(format, writer), folder)
      local mesh = load(folder .. "box." .. format)
      near({ 0.5, 1, 1.5, 22 }, mvp.vec4(select(2, mesh:bounds()), mesh:area()), 1e-6)
      near({ 1, 0, 0, 1 }, mesh:parts()[1].material.color, 1e-6)
    end
  end)

  it_with_assimp("a buffer that names a pipe or a device is an error, not a wait", function()
    support.output("mkfifo pipe.bin && ln -s /dev/zero zero.bin", folder)
    for _, name in ipairs { "pipe.bin", "zero.bin" } do
      fails("a.gltf: ", load, write(folder .. "a.gltf", gltf { uri = ('"uri": "%s",'):format(name) }))
    end
  end)

  it_with_assimp("a file that crashes Assimp does not crash us", function()
    local depth = 200000
    fails(
      "deep.gltf: ",
      load,
      write(
        folder .. "deep.gltf",
        '{"asset": {"version": "2.0"}, "extras": ' .. ("["):rep(depth) .. ("]"):rep(depth) .. "}"
      )
    )
    local whole, loaded = glb(gltf { uri = "" }), 0
    for _ = 1, 60 do
      local at = math.random(#whole)
      local ok, result =
        pcall(load, write(folder .. "hurt.glb", whole:sub(1, at - 1) .. math.random(0, 9) .. whole:sub(at + 1)))
      assert.is_truthy(ok or result:match "hurt.glb: .")
      loaded = loaded + (ok and 1 or 0)
    end
    assert.is_true(loaded > 0 and loaded < 60)
  end)
end)
