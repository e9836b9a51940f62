-- Explaining a projection, under the convention that was given or under all that fit.

local affine = require "mvp.explain.affine"
local core = require "mvp.core"
local findings = require "mvp.explain.findings"
local reading = require "mvp.explain.reading"
local words = require "mvp.explain.words"

local abs = math.abs

local projection = {}

---All sixteen, the four plain ones first.
---@type mvp.convention_table[]
local CONVENTIONS = {}
for _, variant in ipairs { { false, "right" }, { false, "left" }, { true, "right" }, { true, "left" } } do
  for _, clip in ipairs { "opengl", "games101", "direct3d", "vulkan" } do
    table.insert(CONVENTIONS, { clip = clip, reversed_z = variant[1], handedness = variant[2] })
  end
end
local OPENGL, GAMES101 = CONVENTIONS[1], CONVENTIONS[2]

---Depth depends on w alone, and x, y and w meet in an eye.
---@param m mvp.mat4
---@param noise number
---@return boolean
function projection.is_perspective(m, noise)
  local z, w = m:row(3).xyz, m:row(4).xyz
  local to_eye = core.mat3 { m:row(1).xyz, m:row(2).xyz, w }
  return w:length() > 0
    and z:distance(z:project(w)) <= 1e-3 * z:length() + 4 * noise
    and (pcall(to_eye.inverse, to_eye))
end

---View * Projection keeps the projection's last row, and has the view's axes in three of its columns.
---@param m mvp.mat4
---@return boolean
function projection.is_view_after_projection(m)
  local axes = core.mat3 { m:column(1).xyz, m:column(2).xyz, m:column(4).xyz }
  return m:row(4):abs() == core.vec4(0, 0, 1, 0)
    and affine.has_square_rows(axes)
    and axes:row(3):normalize().xy:length() > 0.05
end

---@param problems mvp.problem[]
---@return integer how many say that the convention does not fit; poor precision, or the cause of another, does not
local function misfits(problems)
  local count = 0
  for _, problem in ipairs(problems) do
    count = count + ((problem.code == "depth_precision" or problem.code == "degrees_as_radians") and 0 or 1)
  end
  return count
end

---A view that only turns the camera about leaves the zeros of a projection alone.
---@param m mvp.mat4
---@param convention mvp.convention_table
---@param noise number
---@return boolean
local function faces_about(m, convention, noise)
  return reading.is_alone(m) and misfits((select(2, reading.read(m * core.rotate_y(math.pi), convention, noise)))) == 0
end

---A scale and a translation are also an orthographic projection. It is called one when it fits the
---convention that was given, or has the marks of one: a mirrored or a squeezed z, about the view axis.
---@param m mvp.mat4
---@param as_affine mvp.report
---@param convention? mvp.convention_table
---@param noise number
---@return boolean
function projection.looks_orthographic(m, as_affine, convention, noise)
  if as_affine.kind ~= "affine" or #as_affine.problems > 0 or not affine.has_square_rows(core.mat3(m)) then
    return false
  end
  local x, y, z = m:row(1).xyz:length(), m:row(2).xyz:length(), m:row(3).xyz:length()
  local move, even = as_affine.translation, abs(x - y) + abs(y - z) < 1e-3 * x
  local problems = convention and select(2, reading.read(m, convention, noise))
  local fits = problems and misfits(problems) == 0
  if not reading.is_alone(m) then
    return fits and (as_affine.shear ~= nil or as_affine.mirror and not even)
      or not convention and as_affine.mirror and as_affine.shear ~= nil
  elseif fits then
    return not even or m:get(3, 3) < 0
  elseif m:get(1, 1) < 0 then
    local only_turned = z < 1 and problems and #problems == 1 and problems[1].code == "upside_down"
    return convention ~= nil and not even and (only_turned or faces_about(m, convention, noise))
  elseif even and (move.z == 0 or not convention) then
    return false
  elseif m:get(3, 3) < 0 then
    return math.max(x, y, z) <= 1 or (z <= 2 and move:length() > 0 and abs(move.x) <= 1 and abs(move.y) <= 1)
  end
  return not even and z < 1 and move.z ~= 0 and abs(move.z) <= 3 and abs(move.x) <= 1 and abs(move.y) <= 1
end

---@param a number
---@param b number
---@return boolean
local function close(a, b)
  return abs(a - b) <= 3e-3 * math.max(abs(a), abs(b))
end

---The course's matrices that are no whole projection: the squish alone, and the squish applied last.
---@param m mvp.mat4
---@param report mvp.report
---@return boolean
local function explain_squish(m, report)
  local slope, offset, w_slope, w_offset = m:get(3, 3), m:get(3, 4), m:get(4, 3), m:get(4, 4)
  local n, f = m:get(1, 1), slope - m:get(1, 1)
  if
    m:row(4) == core.vec4(0, 0, 1, 0)
    and n == m:get(2, 2)
    and n < 0
    and f < n
    and abs(offset + n * f) < 1e-5 * abs(offset)
  then
    report.near, report.far, report.convention = -n, -f, GAMES101
    findings.add(report.notes, "squish")
    return true
  elseif m:row(4).xy:length() > 0 or w_offset == 0 then
    return false
  end
  -- The last row is the third of Scale * Translate, or of Translate * Scale. It gives n + f and n - f.
  local sum, difference = slope / w_slope, 2 / w_slope
  n, f = (sum + difference) / 2, (sum - difference) / 2
  local translated = close(w_offset, -sum / difference) or close(w_offset, -sum / 2)
  if n * f <= 0 or not translated or not close(offset, sum * w_offset - n * f) then
    return false
  end
  local sign = n < 0 and 1 or -1
  local fix = core.mat4 {
    { -abs(m:get(1, 1)), 0, 0, 0 },
    { 0, -abs(m:get(2, 2)), 0, 0 },
    { 0, 0, sum / difference, sign * -2 * n * f / difference },
    { 0, 0, 1, 0 },
  }
  findings.add(report.problems, "wrong_order", fix)
  return true
end

---@class mvp.attempt
---@field reading mvp.reading
---@field problems mvp.problem[]
---@field notes mvp.problem[]

---@param m mvp.mat4
---@param convention mvp.convention_table
---@param noise number
---@param with_view? boolean
---@return mvp.attempt
local function attempt(m, convention, noise, with_view)
  local found, problems, notes = reading.read(m, convention, noise, with_view)
  return { reading = found, problems = problems, notes = notes }
end

---With no convention given, a matrix is sound if any reading is. If none is, the nearest miss among
---the plain conventions names its faults.
---@param attempts mvp.attempt[]
---@return mvp.attempt
local function best_of(attempts)
  local best = attempts[1]
  for i, each in ipairs(attempts) do
    local better_fit = misfits(each.problems) < misfits(best.problems) and (i <= 4 or misfits(each.problems) == 0)
    if better_fit or (#each.problems == 0 and #best.problems > 0) then
      best = each
    end
  end
  return best
end

---A matrix that is sound only under a rare convention is more often a slip under a common one.
---@param report mvp.report
---@param attempts mvp.attempt[]
local function add_suspicions(report, attempts)
  local chosen = report.convention
  if chosen.reversed_z and (chosen.clip == "opengl" or chosen.clip == "games101") and not report.gaze then
    local usual = attempts[chosen.handedness == "left" and 2 or chosen.clip == "opengl" and 1 or 2]
    for _, problem in ipairs(usual.problems) do
      problem.message = ("If this is meant for %s: %s"):format(
        words.convention(usual.reading.convention),
        problem.message
      )
      table.insert(report.notes, problem)
    end
  end
end

---Near is then 2nf/(n+f). No matrix proves it, but a round near under OpenGL's range speaks for it.
---@param m mvp.mat4
---@param report mvp.report
---@param noise number
local function add_depth_range_note(m, report, noise)
  local given = report.convention
  if (given.clip ~= "direct3d" and given.clip ~= "vulkan") or given.reversed_z or report.gaze or not report.far then
    return
  end
  local opengl = { clip = "opengl", reversed_z = false, handedness = given.handedness }
  local near = reading.read(m, opengl, noise).near
  if
    near
    and near > 0
    and reading.is_round(near, 1)
    and math.abs(tonumber(("%.3g"):format(report.near)) - report.near) > 1e-4 * report.near
  then
    local fix = core.convert_projection(core.scale(1, m:get(2, 2) < 0 and -1 or 1, 1) * m, opengl, given)
    findings.add(report.notes, "depth_range/opengl", fix, near, report.near)
  end
end

---Slips that leave a sound matrix, but not one that people often mean.
---@param m mvp.mat4
---@param report mvp.report
local function add_oddities(m, report)
  if report.kind ~= "perspective" or #report.problems > 0 then
    return
  end
  local cleared = m - core.mat4(core.mat3() * 0)
  if m:get(4, 4) == 1 and abs(m:get(4, 3)) == 1 and reading.is_alone(cleared) then
    findings.add(report.notes, "last_entry", cleared)
  elseif report.convention_given and report.far < math.min(2.1 * report.near, 1) then
    findings.add(report.notes, "depth_range/thin", nil, report.near, report.far)
  end
end

---@param m mvp.mat4
---@param convention? mvp.convention_table
---@param noise number
---@return mvp.report
function projection.explain(m, convention, noise)
  local report = findings.new_report(m:row(4).xyz:length() > 0 and "perspective" or "orthographic")
  if report.kind == "perspective" and (convention or GAMES101).clip == "games101" and explain_squish(m, report) then
    return report
  end
  local attempts = {}
  report.readings = {}
  for i, each in ipairs(CONVENTIONS) do
    attempts[i] = attempt(m, each, noise)
    if
      misfits(attempts[i].problems) == 0
      and (report.kind == "perspective" or attempts[i].reading.far > 0 or each == OPENGL)
    then
      table.insert(report.readings, attempts[i].reading)
    end
  end
  local chosen = convention and attempt(m, convention, noise, faces_about(m, convention, noise)) or best_of(attempts)
  for name, value in pairs(chosen.reading) do
    report[name] = value
  end
  report.problems, report.notes, report.convention_given = chosen.problems, chosen.notes, convention ~= nil
  if convention then
    add_depth_range_note(m, report, noise)
  else
    add_suspicions(report, attempts)
  end
  add_oddities(m, report)
  return report
end

return projection
