local mvp = require "mvp"
local support = require "spec.support"

local fails, read, write = support.fails, support.read, support.write
local it_with_pillow = support.needing(it, pending, "python", "jpeg")

local BYTES = "\255\0\0\255\0\255\0\128\0\0\255\0\10\20\30\255\40\50\60\255\70\80\90\255"
local image = mvp.image.new(3, 2, BYTES)

describe("an image", function()
  it("holds RGBA bytes, top row first", function()
    assert.same({ 3, 2, 10, 20, 30, 255 }, { image.width, image.height, image:get(0, 1) })
    assert.equal(("\0"):rep(8), mvp.image.new(1, 2):bytes())
    fails("take 24 bytes", mvp.image.new, 3, 2, "short")
    fails("between 0 and 2", image.get, image, 3, 0)
  end)

  it_with_pillow("is saved in forms that Pillow reads", function()
    local folder = support.folder()
    image:save(folder .. "a.PNG")
    image:save(folder .. "a.ppm")
    mvp.image.new(8, 8, ("\200\100\50\255"):rep(64)):save(folder .. "a.jpg")
    assert.equal(BYTES, support.python('import sys; sys.stdout.buffer.write(Image.open("a.PNG").tobytes())', folder))
    assert.equal(
      "(0, 128, 0) True\n",
      support.python(
        'print(Image.open("a.ppm").getpixel((1, 0)), np.abs(np.array(Image.open("a.jpg")) - np.array([200, 100, '
          .. "50])).max() <= 2)",
        folder
      )
    )
  end)

  it_with_pillow("is read from PNG of every colour type and depth, interlaced or not", function()
    local folder = support.folder()
    -- Each file is one pixel, so that interlacing changes its header alone.
    support.python(
      [[
import struct, zlib
def save(name, depth, kind, data, interlace, **chunks):
    parts = [(b"IHDR", struct.pack(">IIBBBBB", 1, 1, depth, kind, 0, 0, interlace)),
             (b"gAMA", struct.pack(">I", 100000))]
    parts += [(key.encode(), value) for key, value in chunks.items()]
    parts += [(b"IDAT", zlib.compress(b"\0" + data)), (b"IEND", b"")]
    open("%s%d.png" % (name, interlace), "wb").write(b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + key + body + struct.pack(">I", zlib.crc32(key + body)) for key, body in parts))
for i in 0, 1:
    save("grey1_", 1, 0, b"\x80", i)
    save("grey2_", 2, 0, b"\x40", i)
    save("grey4_", 4, 0, b"\x30", i)
    save("grey16_", 16, 0, b"\x80\x80", i)
    save("alpha_", 8, 4, b"\x10\x20", i)
    save("keyed_", 8, 2, b"\1\2\3", i, tRNS=b"\0\1\0\2\0\3")
    save("rgba16_", 16, 6, b"\xff\xff\x80\x80\0\0\x40\x40", i)
    save("palette_", 2, 3, b"\x40", i, PLTE=b"\0\0\0\7\6\5", tRNS=b"\xff\x09")
]],
      folder
    )
    local expected = {
      grey1 = { 255, 255, 255, 255 },
      grey2 = { 85, 85, 85, 255 },
      grey4 = { 51, 51, 51, 255 },
      grey16 = { 128, 128, 128, 255 },
      alpha = { 16, 16, 16, 32 },
      keyed = { 1, 2, 3, 0 },
      rgba16 = { 255, 128, 0, 64 },
      palette = { 7, 6, 5, 9 },
    }
    for name, pixel in pairs(expected) do
      for interlaced = 0, 1 do
        assert.same(pixel, { mvp.image.load(("%s%s_%d.png"):format(folder, name, interlaced)):get(0, 0) })
      end
    end
  end)

  it_with_pillow("is read from JPEG as Pillow reads it: progressive, grey and CMYK", function()
    local folder = support.folder()
    support.python(
      [[
source = Image.fromarray((np.indices((40, 50, 3)).sum(axis=0) ** 1.3 % 256).astype("uint8"))
for name, mode, options in ("plain", "RGB", {}), ("progressive", "RGB", {"progressive": True}), \
        ("grey", "L", {}), ("inks", "CMYK", {}):
    source.convert(mode).save(name + ".jpg", **options)
    open(name + ".raw", "wb").write(Image.open(name + ".jpg").convert("RGB").convert("RGBA").tobytes())
]],
      folder
    )
    for _, name in ipairs { "plain", "progressive", "grey", "inks" } do
      assert.equal(
        0,
        (
          require("peers.twin").difference(
            read(folder .. name .. ".raw"),
            mvp.image.load(folder .. name .. ".jpg"):bytes(),
            1
          )
        )
      )
    end
    fails("broken JPEG", mvp.image.load, write(folder .. "cut.jpg", read(folder .. "plain.jpg"):sub(1, 800)))
  end)

  it("is read from PPM and PGM, plain and binary", function()
    local folder = support.folder()
    assert.same({ 85, 170, 255, 255 }, { mvp.image.load(support.fixtures .. "plain.ppm"):get(1, 1) })
    assert.equal("\10\10\10\255", mvp.image.load(write(folder .. "a", "P5 1 1 255\r\n\10")):bytes())
    assert.equal("\255\128\0\255", mvp.image.load(write(folder .. "a", "P6\n1 1\n65535\n\255\255\128\128\0\0")):bytes())
  end)

  it("that is broken is an error with its name and the cause", function()
    local folder, png = support.folder(), read(support.fixtures .. "orange16.png")
    support.says(fails("ends early", mvp.image.load, write(folder .. "cut.png", png:sub(1, 50))), "cut.png: byte 50")
    fails("not a PNG, JPEG or PPM", mvp.image.load, write(folder .. "text.png", "\xff\xfeh\0i\0"))
    fails("more than the file's size can hold", mvp.image.load, write(folder .. "a.ppm", "P6 16000 16000 255 abc"))
    fails("16384", mvp.image.load, write(folder .. "a.ppm", "P6 20000 1 255 abc"))
    fails("a folder", mvp.image.load, folder)
    fails("zero byte", mvp.image.load, "a\0.png")
  end)

  it("replaces a file whole, through a link and with its permissions, or not at all", function()
    local folder = support.folder()
    support.output("echo old >real.png && chmod 640 real.png && ln -s real.png link.png", folder)
    image:save(folder .. "link.png")
    assert.equal("640\nreal.png\n", support.output("stat -c %a real.png; readlink link.png", folder))
    assert.equal(BYTES, mvp.image.load(folder .. "real.png"):bytes())
    fails("/no/such/folder/a.png: cannot write: No such file or directory", image.save, image, "/no/such/folder/a.png")
    fails("must end in .png", image.save, image, folder .. "a.bmp")
    assert.equal("link.png real.png", support.list(folder))
  end)
end)
