local mvp = require "mvp"
local support = require "spec.support"

local fails, list, output, read, run = support.fails, support.list, support.output, support.read, support.run
local says, write = support.says, support.write

local it_gif = support.needing(it, pending, "gif", "python")
local it_video = support.needing(it, pending, "ffmpeg", "ffprobe")

local SCRIPT = [[
local mvp = require "mvp"
local scene, angle = mvp.scene(), 0
local cube = scene:add { mesh = mvp.mesh.cube() }
mvp.animate { scene = scene, output = arg[1], frames = tonumber(arg[2] or 10), width = 65, height = 49,
  update = function(_, frame)
  angle = angle + 0.1 -- state, on purpose
  cube.transform = mvp.rotate_y(angle)
  if frame == 5 and arg[3] then io.open(arg[3], "w"):close() end
end }
]]

local function with_script()
  local folder = support.folder()
  write(folder .. "spin.lua", SCRIPT)
  return folder
end

local function plain(color)
  local canvas = mvp.canvas(17, 11)
  canvas:clear(color)
  return canvas
end

local function animate_colors(path, options)
  options.output, options.render = path, function(t)
    return plain { t % 1, 0.5, 0.25 }
  end
  return mvp.animate(options)
end

local READ_GIF = [[
gif, frames, delays = Image.open("a.gif"), [], []
for i in range(gif.n_frames):
    gif.seek(i)
    frames.append(np.array(gif.convert("RGBA")).astype(int))
    delays.append(gif.info["duration"])
]]

describe("an animation", function()
  it("calls update at each frame's time, one step short of the end", function()
    local times, folder = {}, support.folder()
    assert.equal(
      4,
      mvp.animate {
        scene = mvp.scene(),
        output = folder .. "frames/%02d.png",
        seconds = 1,
        fps = 4,
        width = 2,
        height = 2,
        update = function(t, frame) times[frame] = t end,
      }
    )
    assert.same({ 0, 0.25, 0.5, 0.75 }, times)
    assert.equal("01.png 02.png 03.png 04.png", list(folder .. "frames"))
  end)

  it_gif("as a GIF loops, keeps time at any rate, and holds few colours exactly", function()
    for fps, expected in pairs { [25] = "25 1000 40 0", [30] = "30 1000 30 0", [60] = "50 1000 20 0" } do
      local folder = support.folder()
      animate_colors(folder .. "a.gif", { fps = fps, seconds = 1 })
      says(
        support.python(
          READ_GIF .. 'print(len(frames), sum(delays), min(delays), gif.info["loop"], frames[0][5, 5])',
          folder
        ),
        expected .. " [  0 128  64 255]"
      )
    end
  end)

  it_gif("as a GIF is close to its frames, and does not flicker where they stand still", function()
    local folder, scene = support.folder(), mvp.scene { background = "#203040", camera = { eye = { 0, 0, 6 } } }
    scene:add { mesh = mvp.mesh.torus(), transform = mvp.rotate_x(1), material = { shading = "normal" } }
    local ball = scene:add { mesh = mvp.mesh.sphere { radius = 0.5 } }
    for _, name in ipairs { "a.gif", "%d.png" } do
      mvp.animate {
        scene = scene,
        output = folder .. name,
        frames = 8,
        width = 160,
        height = 120,
        update = function(t)
          ball.transform, ball.material = mvp.translate(12 * t - 2, 0, 1.5), { color = { 1, 3 * t, 0 } }
        end,
      }
    end
    assert.equal(
      "True True [32, 48, 64, 255]\n",
      support.python(READ_GIF .. [[
true = [np.array(Image.open("%d.png" % (i + 1)).convert("RGBA")).astype(int) for i in range(8)]
steady = all((frames[i] == frames[0])[(true[i] == true[0]).all(axis=2)].all() for i in range(8))
print(steady, max(np.abs(a - b)[..., :3].mean() for a, b in zip(frames, true)) < 1, list(frames[7][0, 0]))
]], folder)
    )
  end)

  it_gif("as a GIF keeps a transparent background, and leaves no trail on it", function()
    local folder, scene = support.folder(), mvp.scene { background = "#0000", camera = { eye = { 0, 0, 6 } } }
    local cube = scene:add { mesh = mvp.mesh.cube() }
    mvp.animate {
      scene = scene,
      output = folder .. "a.gif",
      frames = 3,
      fps = 1,
      width = 30,
      height = 30,
      update = function(t)
        cube.transform = mvp.translate(2 * t, 0, 0)
      end,
    }
    assert.equal("[255, 0, 0]\n", support.python(READ_GIF .. "print([frame[15, 15, 3] for frame in frames])", folder))
  end)

  it_video("as MP4 or WebM has its frames, rate and colours, under any name", function()
    for _, name in ipairs { "-a b'c\"$(x)%s%d.mp4", "http:a.webm" } do
      local folder = support.folder()
      animate_colors(folder .. name, { fps = 12, seconds = 1 })
      assert.equal(name, list(folder))
      assert(os.rename(folder .. name, folder .. "video"))
      assert.equal(
        "18,12,12/1,12\n",
        output(
          "ffprobe -v error -count_frames -show_entries stream=width,height,r_frame_rate,nb_read_frames -of csv=p=0 "
            .. "video",
          folder
        )
      )
      support.near(
        { 0, 128, 64 },
        { output("ffmpeg -v error -i video -frames:v 1 -f rawvideo -pix_fmt rgb24 -", folder):byte(1, 3) },
        5
      )
    end
  end)

  it("takes a name as a name", function()
    local folder = with_script()
    output(support.mvp .. [[ spin.lua '-50%s "%n" %03d.png' 2]], folder)
    assert.equal('-50%s "%n" 001.png -50%s "%n" 002.png spin.lua', list(folder))
    fails("frames/%04d.png", animate_colors, folder .. "one.png", {})
  end)

  it("gives the same bytes for a range of frames as for the whole run", function()
    local folder = with_script()
    output(support.mvp .. " spin.lua whole/%d.png", folder)
    output(support.mvp .. " --frames 4-6 spin.lua part/%d.png", folder)
    output("MVP_FRAMES=9- " .. support.mvp .. " spin.lua part/%d.png", folder)
    assert.equal("10.png 4.png 5.png 6.png 9.png", list(folder .. "part"))
    for _, name in ipairs { "4.png", "6.png", "10.png" } do
      assert.equal(read(folder .. "whole/" .. name), read(folder .. "part/" .. name))
    end
    says(select(3, run(support.mvp .. " --frames 11 spin.lua part/%d.png", folder)), "there are only 10")
  end)

  support.needing(it, pending, "parallel", "gif")("is spread over processes by GNU parallel", function()
    local folder = with_script()
    output(support.mvp .. " spin.lua whole/%04d.png", folder)
    output(
      "HOME=. parallel --will-cite -q " .. support.mvp .. " --share {}/3 spin.lua shared/%04d.png ::: 1 2 3",
      folder
    )
    assert.equal("", output("diff -r whole shared", folder))
    says(select(3, run(support.mvp .. " --share 1/2 spin.lua a.gif", folder)), "write over each other")
  end)

  support.needing(it, pending, "script")("shows progress on a terminal, and not in a pipe", function()
    local folder, command = with_script(), support.mvp .. " spin.lua %d.png"
    assert.same({ 0, "", "" }, { run(command, folder) })
    says(output("TERM=xterm script -qec " .. support.quoted(command) .. " /dev/null", folder), "] 10/10")
  end)
end)

describe("an animation that fails", function()
  local it_both = support.needing(it, pending, "gif", "ffmpeg")

  local function leaves_the_old_file(name, command, ...)
    local folder = with_script()
    write(folder .. name, "the old one")
    local status, _, errors = run(command:gsub("SPIN", support.mvp .. " spin.lua " .. name), folder)
    assert.is_true(status ~= 0)
    says(errors, ...)
    assert.equal("the old one", read(folder .. name))
    assert.is_nil(list(folder):match "%.tmp")
  end

  it_both("in update passes the error on", function()
    for _, name in ipairs { "a.gif", "a.mp4" } do
      leaves_the_old_file(name, "SPIN 10 /no/such/folder", "spin.lua:8:", "stack traceback")
    end
  end)

  it_both("for want of space says so", function()
    leaves_the_old_file("a.gif", "ulimit -f 8; SPIN 200", "a.gif: cannot write: File too large")
    leaves_the_old_file("a.mp4", "ulimit -f 8; SPIN 200", "ffmpeg failed")
    leaves_the_old_file("1.png", "ulimit -f 1; " .. support.mvp .. " spin.lua %d.png", ".png: cannot write")
    local folder = support.folder()
    output("ln -s /dev/full a.gif", folder)
    fails("No space left on device", animate_colors, folder .. "a.gif", {})
  end)

  it("with a missing or failing ffmpeg says which", function()
    leaves_the_old_file("a.mp4", "PATH=/nowhere SPIN", "install ffmpeg")
    local broken = [[printf '#!/bin/sh\necho no such codec >&2; exit 1' >ffmpeg; chmod +x ffmpeg; PATH=. SPIN 300]]
    leaves_the_old_file("a.webm", broken, "ffmpeg failed: no such codec")
  end)

  it_both("at Ctrl-C cleans up", function()
    for _, name in ipairs { "a.gif", "a.mp4" } do
      leaves_the_old_file(
        name,
        "SPIN 9000000 started & until [ -e started ]; do sleep 0.02; done; kill -INT $!; wait $!",
        "interrupted"
      )
    end
  end)

  it("on its options says what is wrong", function()
    fails("'output' is missing", mvp.animate, { scene = mvp.scene() })
    fails("did you mean 'seconds'", mvp.animate, { second = 1 })
    fails("either a scene", mvp.animate, { output = "a.gif" })
    fails("No such file or directory", animate_colors, "/no/such/folder/%d.png", {})
  end)
end)
