-- Reports, in plain words.

local words = {}

local LINE_WIDTH = 96

---@param value number
---@return string
function words.number(value)
  if value == math.huge then
    return "infinity"
  end
  return (("%.5g"):format(value + 0.0):gsub(",", "."))
end

---Leaves out components that are only rounding beside the others.
---@param v mvp.vec3|mvp.vec4
---@return string
function words.vector(v)
  local parts = {}
  for i, component in ipairs(v) do
    parts[i] = words.number(math.abs(component) < 1e-7 * v:length() and 0 or component)
  end
  return "(" .. table.concat(parts, ", ") .. ")"
end

---@param convention mvp.convention_table
---@return string
function words.convention(convention)
  return convention.clip
    .. (convention.reversed_z and ", reversed Z" or "")
    .. (convention.handedness == "left" and ", left-handed" or "")
end

---@param text string
---@param indent string for all lines but the first
---@return string
local function wrapped(text, indent)
  local column = 0
  return (
    text:gsub("( *)(%S+)", function(space, word)
      column = column + #space + #word
      if column <= LINE_WIDTH then
        return space .. word
      end
      column = #indent + #word
      return "\n" .. indent .. word
    end)
  )
end

---@param lines string[]
---@param title string
---@param list mvp.problem[]
function words.add_findings(lines, title, list)
  for i, finding in ipairs(list) do
    local where = finding.matrix and " in the " .. finding.matrix .. " matrix" or ""
    lines[#lines + 1] = "\n" .. wrapped(("%s%s (%s): %s"):format(title, where, finding.code, finding.message), "  ")
    if finding.fix and finding.code ~= "normals" and not (list[i + 1] and list[i + 1].fix == finding.fix) then
      lines[#lines + 1] = "  Mended:\n    " .. tostring(finding.fix):gsub("\n", "\n    ")
    end
  end
end

local number, vector = words.number, words.vector

---@param report mvp.report
---@param say fun(format: string, ...: any)
local function describe_affine(report, say)
  if report.kind == "identity" then
    return say "The identity: it changes nothing."
  elseif not report.scale then
    return say "An affine transform with no inverse."
  end
  say(
    report.kind == "rigid" and "A rigid transform: it keeps sizes and angles. In order:"
      or "An affine transform. In order:"
  )
  if report.kind ~= "rigid" then
    say(
      "  scale      %s%s",
      vector(report.scale),
      report.mirror and ": a mirror, which reverses the winding of triangles" or ""
    )
  end
  if report.shear then
    say("  shear      x += %s y + %s z, and y += %s z", vector(report.shear):match "%((.*), (.*), (.*)%)")
  end
  if report.angle and report.angle > 1e-7 then
    say("  rotate     %s degrees about %s", number(math.deg(report.angle)), vector(report.axis))
  end
  if report.translation:length() > 0 then
    say("  translate  %s", vector(report.translation))
  end
  if report.eye then
    say(
      "As a view matrix: the eye is at %s and looks along %s, with up %s.",
      vector(report.eye),
      vector(report.gaze),
      vector(report.up)
    )
  end
end

---@param report mvp.report
---@param say fun(format: string, ...: any)
local function describe_planes(report, say)
  if not report.far then
    return
  end
  if report.convention_given or #report.readings == 0 then
    say(
      "  near, far      %s, %s under %s%s",
      number(report.near),
      number(report.far),
      words.convention(report.convention),
      #report.problems > 0 and ", once mended" or ""
    )
  end
  if report.kind == "perspective" and report.near > 0 then
    local at = math.min(report.far, 1000 * report.near)
    local step = at ^ 2 * (1 / report.near - 1 / report.far) / 2 ^ 24
    say("  depth          one step of a 24-bit buffer spans about %.2g at a distance of %s", step, number(at))
  end
  if #report.readings > 0 and not report.convention_given then
    local several = #report.readings > 1
    say(several and "The numbers fit more than one convention, and cannot tell which is meant:" or "It fits:")
    for _, each in ipairs(report.readings) do
      say("  %-35s near %s, far %s", words.convention(each.convention), number(each.near), number(each.far))
    end
  elseif #report.readings > 0 and #report.problems > 0 then
    say("As it stands, it fits %s.", words.convention(report.readings[1].convention))
  end
end

---@param report mvp.report
---@param say fun(format: string, ...: any)
local function describe_projection(report, say)
  say(
    "%s projection%s.",
    report.kind == "perspective" and "A perspective" or "An orthographic",
    report.gaze and ", times a view" or ""
  )
  if not report.aspect then
    return report.near and say("  near, far      %s, %s", number(report.near), number(report.far))
  end
  if report.fovy then
    say("  field of view  %s degrees, top to bottom", number(math.deg(report.fovy)))
  end
  say("  aspect         %s", number(report.aspect))
  local off_center = report.top
    and math.abs(report.left + report.right) + math.abs(report.bottom + report.top) > 1e-3 * report.top
  if not report.fovy or off_center then
    say(
      "  sides          left %s, right %s, bottom %s, top %s",
      number(report.left),
      number(report.right),
      number(report.bottom),
      number(report.top)
    )
  end
  if report.gaze then
    say(
      "  camera         %slooking along %s, with up %s",
      report.eye and "at " .. vector(report.eye) .. ", " or "",
      vector(report.gaze),
      vector(report.up)
    )
  end
  describe_planes(report, say)
  if report.gaze then
    say "If a model matrix is in the product too, all this is as seen from the model's own space."
  end
end

---@param report mvp.report
---@param say fun(format: string, ...: any)
local function describe(report, say)
  if report.transposed then
    say "Read the other way round, with rows and columns swapped, it is this:"
    describe(report.transposed, say)
  elseif report.kind == "projective" then
    say(
      #report.problems > 0 and "No usable transform."
        or "A general projective transform: it keeps lines straight, but is no camera's projection."
    )
  elseif report.translation then
    describe_affine(report, say)
  else
    describe_projection(report, say)
  end
end

---@param report mvp.report
---@return string
function words.report(report)
  local lines = {}
  describe(report, function(format, ...)
    lines[#lines + 1] = format:format(...)
  end)
  words.add_findings(lines, "Problem", report.problems)
  words.add_findings(lines, "Note", report.notes)
  if #report.problems + #report.notes == 0 then
    lines[#lines + 1] = "No problems found."
  end
  return table.concat(lines, "\n")
end

return words
