-- mvp explain: a pasted matrix, explained.

local json = require "mvp.cli.json"
local matrix_text = require "mvp.cli.matrix_text"
local mvp = require "mvp"
local options = require "mvp.cli.options"

local HELP = [[
Usage: mvp explain NUMBERS... | FILE | - [OPTION...]

Says what a matrix of 9 or 16 numbers does, and what is wrong with it. It may be bare numbers, or as
Eigen, NumPy, PyTorch, GLM or JSON print it, or a C initializer. Numbers go row by row, but for the
forms of GLM and GLSL, which go by columns. - reads standard input.

  --convention NAME  opengl, games101, vulkan, direct3d, metal or webgpu. Without it, every
                     convention that fits is listed
  --reversed-z       the convention has its near and far depths swapped
  --left-handed      its camera looks down +z
  --columns          the numbers go by columns, as in OpenGL's memory
  --to NAME          also print the projection converted to this convention
  --json             print the report as JSON
]]

local LONGEST_INPUT = 1 << 20

---@param file file*
---@param name string
---@return string
local function read_all(file, name)
  local text, failure = file:read(LONGEST_INPUT + 1)
  if failure then
    error(("%s: %s"):format(name, failure), 0)
  elseif #(text or "") > LONGEST_INPUT then
    error(name .. ": more than 1 MiB of text, where a matrix was expected", 0)
  end
  return text or ""
end

---@param words string[]
---@return string text, string source
local function input_of(words)
  if #words == 1 and words[1] == "-" then
    return read_all(io.stdin, "standard input"), "standard input: "
  elseif #words == 1 then
    local file <close>, failure = io.open(words[1], "rb")
    if file then
      return read_all(file, words[1]), words[1] .. ": "
    elseif not words[1]:match "[%s,;]" and not tonumber(words[1]) then
      error(failure, 0)
    end
  end
  return table.concat(words, " "), ""
end

---@param words string[]
---@return integer status
return function(words)
  local names = { "opengl", "games101", "vulkan", "direct3d", "metal", "webgpu" }
  local given, rest = options.parse(words, {
    ["--convention"] = options.choice("--convention", table.unpack(names)),
    ["--to"] = options.choice("--to", table.unpack(names)),
    ["--reversed-z"] = true,
    ["--left-handed"] = true,
    ["--columns"] = true,
    ["--json"] = true,
  })
  if given.help then
    io.stdout:write(HELP)
    return 0
  elseif #rest == 0 then
    options.wrong "explain needs a matrix: its numbers, a file, or - for standard input"
  elseif given.to and not given.convention then
    options.wrong "--to needs --convention, to say what the matrix is converted from"
  end
  local text, source = input_of(rest)
  local entries, failure = matrix_text.parse(text, given.columns)
  if not entries then
    error(source .. failure, 0)
  end
  local convention = (given.convention or given["reversed-z"] or given["left-handed"])
    and {
      clip = given.convention,
      reversed_z = given["reversed-z"],
      handedness = given["left-handed"] and "left" or nil,
    }
  local report = mvp.explain(entries, convention or nil)
  report.converted = given.to and mvp.convert_projection(mvp.mat4(entries), convention, given.to)

  if given.json then
    report.matrix = entries
    io.stdout:write(json(report), "\n")
  else
    io.stdout:write(tostring(report), "\n", given.to and ("\nFor %s:\n%s\n"):format(given.to, report.converted) or "")
  end
  return 0
end
