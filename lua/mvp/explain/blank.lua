-- The warning for a canvas that lost every triangle.

local explain = require "mvp.explain"
local trace = require "mvp.trace"
local words = require "mvp.explain.words"

---@type table<string, string[]>
local CAUSES = {
  behind_camera = {
    "they are behind the camera",
    "Aim the camera at them: it looks down -z, and a view matrix translates by -eye.",
  },
  before_near = { "they are nearer than the near plane", "Lower near, or move the camera back." },
  beyond_far = { "they are past the far plane", "Raise far, or move the camera closer." },
  outside_view = {
    "they are off the screen",
    "Aim the camera at them, widen the view, or check that the order is projection * view * model.",
  },
  culled = {
    "they were culled for the way they face",
    'A front face is counter-clockwise: reverse the corners, or use cull = "none".',
  },
  too_small = {
    "they are too small, or too thin, to cover a sample",
    "Move the camera closer, or check the scale of the model matrix.",
  },
}

---A convention under which the projection is sound and shows the point.
---@param loss table
---@param report mvp.report
---@return mvp.convention_table?
local function convention_that_works(loss, report)
  for _, reading in ipairs(report.readings or {}) do
    if
      trace(loss.point, { view = loss.view, projection = loss.projection, convention = reading.convention }).verdict
      == "visible"
    then
      return reading.convention
    end
  end
  return nil
end

---@param loss table
---@param canvas mvp.canvas
---@return string? why, string? advice
local function blame_matrices(loss, canvas)
  local path = trace(loss.point, {
    view = loss.view,
    projection = loss.projection,
    convention = loss.convention,
    width = canvas.width,
    height = canvas.height,
  })
  local report = explain(loss.projection, loss.convention)
  local other = path.verdict ~= "visible" and #report.problems > 0 and convention_that_works(loss, report)
  if other then
    return "the projection is from another convention",
      ("It fits %s, and was drawn as %s: pass its convention to set_camera."):format(
        words.convention(other),
        words.convention(loss.convention)
      )
  end
  local problem = path.problems[1]
  return nil, problem and ("In the %s matrix (%s): %s"):format(problem.matrix, problem.code, problem.message)
end

---@param loss table what the core found: the commonest cause, a point of one such triangle, and its camera
---@param canvas mvp.canvas
---@return string
return function(loss, canvas)
  -- Matrices can be too extreme to take apart, and a warning must never become an error.
  local ok, why, advice = pcall(blame_matrices, loss, canvas)
  local given, cause = canvas:stats().given, CAUSES[loss.cause]
  return ("%s drawn: %s. %s (mvp.set_warnings(false) turns this off.)"):format(
    given == 1 and "the one triangle was not" or ("none of the %d triangles was"):format(given),
    ok and why
      or given == 1 and cause[1]:gsub("they are", "it is"):gsub("they were", "it was"):gsub("they face", "it faces")
      or cause[1],
    ok and advice or cause[2]
  )
end
