local support = require "spec.support"

local says = support.says
local folder = support.folder()

-- With no search paths: the program carries its modules.
local function mvp(arguments, before)
  return support.run(("%s env -u LUA_PATH -u LUA_CPATH %s %s"):format(before or "", support.mvp, arguments), folder)
end

describe("the interpreter", function()
  it("runs a script from any folder, and sets arg as lua does", function()
    support.write(
      folder .. "a.lua",
      '#!/usr/bin/env mvp\nprint(require("mvp").vec2(1, 2), _G.mvp, arg[0], #arg, arg[-1]:match "mvp$", ...)'
    )
    assert.same({ 0, "vec2(1, 2)\tnil\ta.lua\t2\tmvp\t-r\ttwo words\n", "" }, { mvp "a.lua -r 'two words'" })
  end)

  it("runs code from -e and from standard input", function()
    assert.same({ 0, "1\n2\n", "" }, { mvp "-e 'x = 1 print(x)' -e 'print(x + 1)'" })
    assert.same({ 0, "b\n", "" }, { mvp("- b", "echo 'print(...)' |") })
    assert.same({ 0, "3\n", "" }, { mvp("", [[printf 'local a = 3\nprint(a)' |]]) })
  end)

  support.needing(it, pending, "script")("has a prompt that prints values and goes on after an error", function()
    local typed = [[printf 'mvp.vec2(1, 2) * 2\nerror "oops"\nfor i = 7, 7 do\nprint(i * 6) end\n' | script -qec ]]
    says(
      support.output(typed .. support.quoted(support.mvp) .. " /dev/null", folder),
      "vec2(2, 4)",
      "oops",
      ">> ",
      "42"
    )
  end)

  it("shows a traceback down to the script, and exits with 1", function()
    support.write(folder .. "bad.lua", 'local function inner() require("mvp").rotate({0, 0, 0}, 1) end\ninner()')
    local status, output, errors = mvp "bad.lua"
    assert.same({ 1, "" }, { status, output })
    says(errors, "mvp: bad.lua:1: mvp.rotate: the axis has zero length", "stack traceback", "bad.lua:2: in main chunk")
    assert.is_nil(errors:match "cli")
    says(select(3, mvp "-e 'error {}'"), "table value")
    says(select(3, mvp "gone.lua"), "cannot open gone.lua")
    says(select(3, mvp "-e 'local function f() return 1 + f() end f()'"), "stack overflow")
    assert.equal(7, (mvp "-e 'os.exit(7)'"))
  end)

  it("exits with 2 for wrong usage, and with 0 for help", function()
    for arguments, words in pairs {
      ["--verison"] = "did you mean '--version'",
      ["-e"] = "needs a value",
      ["--share 3/2 a.lua"] = "2/4",
      render = "needs a model",
    } do
      local status, output, errors = mvp(arguments)
      assert.same({ 2, "" }, { status, output })
      says(errors, words)
    end
    assert.same({ 0, "mvp " .. require("mvp").version .. "\n", "" }, { mvp "--version" })
    says(select(2, mvp "--help"), "mvp render", "mvp explain")
  end)

  it("stops on Ctrl-C, even from a pcall or a coroutine", function()
    for _, loop in ipairs { "spin()", "while true do pcall(spin) end", "coroutine.wrap(spin)()" } do
      support.write(
        folder .. "spin.lua",
        'local function spin() io.open("started", "w"):close() while true do end end ' .. loop
      )
      local status, _, errors =
        mvp("spin.lua & until [ -e started ]; do sleep 0.02; done; kill -INT $!; wait $!", "rm -f started; exec")
      assert.equal(130, status)
      says(errors, "interrupted")
    end
  end)

  it("takes its threads and kernels from the environment", function()
    local report = [[-e 'local c = require("mvp").canvas(1, 1) print(c.threads, c.simd)']]
    assert.equal("5\tbaseline\n", (select(2, mvp(report, "MVP_THREADS=5 MVP_SIMD=baseline"))))
    assert.equal(support.output "nproc", select(2, mvp(report, "unset MVP_THREADS;")):match "^%d+" .. "\n")
    says(select(3, mvp(report, "MVP_THREADS=many")), "MVP_THREADS is 'many'")
  end)
end)

describe("the module", function()
  it("sets no global, and refuses the values of another copy of itself", function()
    local code = [[setmetatable(_G, { __newindex = function(_, name) error(name) end })
      local first = require "mvp"
      for name in pairs(package.loaded) do
        if name:match "^mvp" then package.loaded[name] = nil end
      end
      print(pcall(require("mvp").vec3, first.vec3()))]]
    says(select(2, mvp("-e " .. support.quoted(code))), "false", "got userdata")
  end)
end)

describe("a habit from elsewhere", function()
  it("is answered with our way", function()
    local module = require "mvp"
    support.fails("m:get(row, column)", function() return module.mat4()[1][1] end)
    support.fails("give 'color' an alpha", module.material, { opacity = 0.5 })
    support.fails("use mvp.image.load", module.material, { texture = "a.png" })
    support.fails("transform = mvp.translate", module.node, { position = { 1, 2, 3 } })
    says(select(3, mvp "part.STL"), "mvp render part.STL")
    says(select(3, mvp "rendr part.stl"), "render and explain")
  end)
end)
