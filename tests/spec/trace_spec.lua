local mvp = require "mvp"
local support = require "spec.support"

local near, says, trace = support.near, support.says, mvp.trace

local VIEW, FOVY = mvp.translate(0, 0, -5), math.rad(45)

local function exercise(point, changes)
  local options = {
    view = VIEW,
    projection = mvp.perspective(FOVY, 1, 0.1, 50, "games101"),
    width = 700,
    height = 700,
    convention = "games101",
  }
  for key, value in pairs(changes or {}) do
    options[key] = value
  end
  return trace(point, options)
end

describe("trace", function()
  it("follows a point through every stage", function()
    local path = exercise({ 0, 1, -1 }, { model = mvp.scale(2) })
    near({ 0, 2, -2 }, path.world)
    near({ 0, 2, -7 }, path.view)
    near(-7, path.clip.w)
    near(2 / 7 / math.tan(FOVY / 2), path.ndc.y)
    near({ 350, 591.42 }, path.window.xy, 0.005)
    assert.same({ "visible", 0 }, { path.verdict, #path.problems })
    says(tostring(path), "\nworld ", "\nclip ", "591.42", "column 350, row 108")
  end)

  it("says where a point was lost and by how much, in every convention", function()
    for _, convention in ipairs(support.conventions) do
      local forward = convention.handedness == "left" and 1 or -1
      for _, case in ipairs {
        { 0, -3, "behind_camera", 3 },
        { 0, 0.25, "before_near", 0.75 },
        { 0, 14, "beyond_far", 4 },
        { 7, 5, "outside_view", math.sqrt(2) },
        { 5, 5, "visible" },
      } do
        local path = trace(
          { 0, case[1], forward * case[2] },
          { projection = mvp.perspective(math.pi / 2, 1, 1, 10, convention), convention = convention }
        )
        assert.equal(case[3], path.verdict)
        near(case[4] or 0, path.distance or 0)
      end
    end
    says(tostring(exercise { 0, 9, 0 }), "above the view", "<- lost here")
    assert.equal("behind_camera", trace({ 0, 0, 2 }, { projection = mvp.ortho(-1, 1, -1, 1, 1, 9) }).verdict)
  end)

  it("shows the inverted triangle of a frustum behind the camera", function()
    local n, f = 0.1, 50
    local scale = 1 / math.tan(FOVY / 2)
    local path = exercise({ 0, 2, -2 }, {
      projection = mvp.mat4(scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, (f + n) / (n - f), 2 * f * n / (f - n), 0, 0, 1, 0),
    })
    near({ 108.58, -1.033 }, { path.window.y, path.ndc.z }, 0.005)
    assert.same({ "looks_backward", "projection" }, { path.problems[1].code, path.problems[1].matrix })
  end)

  it("names a view that translates by +eye, and the danger of dividing first", function()
    local path = exercise({ 0, 1, -2 }, { view = mvp.translate(0, 0, 5) })
    assert.same(
      { "behind_camera", "view_sign", "divided_before_clipping" },
      { path.verdict, path.problems[1].code, path.notes[1].code }
    )
    near(VIEW, path.problems[1].fix)
    assert.is_nil(path.window)
  end)

  it("names a convention that was left out, and a view and a projection that were swapped", function()
    local projection = mvp.perspective(FOVY, 1, 0.1, 50, "games101")
    local path = trace({ 0, 2, -2 }, { view = VIEW, projection = projection })
    says(path.problems[1].message, "It fits games101, and was taken as opengl")
    path = trace({ 0, 2, -2 }, { view = projection, projection = VIEW, convention = "games101" })
    assert.same({ "wrong_order", "view" }, { path.problems[1].code, path.problems[1].matrix })
    assert.is_nil(path.window)
  end)

  it("names an OpenGL matrix under a depth range of 0 to 1", function()
    local path = trace({ 0, 0, -0.15 }, { projection = mvp.perspective(FOVY, 1, 0.1, 50), convention = "direct3d" })
    assert.same({ "before_near", "depth_range" }, { path.verdict, path.problems[1].code })
    near(10 / 50.1 - 0.15, path.distance)
  end)
end)

describe("a canvas that lost every triangle", function()
  local folder = support.folder()
  local perspective = mvp.perspective(1, 1, 1, 10)

  local function saved(model, material, projection, view)
    local canvas = mvp.canvas(20, 20)
    canvas:set_camera(view or mvp.mat4(), projection or perspective)
    canvas:draw(support.square(), { model = model, material = material })
    return support.warnings(canvas.save, canvas, folder .. "blank.png"), canvas
  end

  it("gives one warning that says why, and what to try", function()
    for why, warnings in pairs {
      ["behind the camera. Aim"] = saved(mvp.translate(0, 0, 5) * mvp.translate(30, 0, 0)),
      ["translates by -eye, not by +eye"] = saved(nil, nil, nil, mvp.translate(0, 0, 5)),
      ["past the far plane. Raise far"] = saved(mvp.translate(0, 0, -50)),
      ["nearer than the near plane"] = saved(mvp.translate(0, 0, -0.5)),
      ["off the screen"] = saved(mvp.translate(30, 0, -5)),
      ["culled"] = saved(mvp.translate(0, 0, -5), { cull = "front" }),
      ["too small"] = saved(mvp.translate(0, 0, -5) * mvp.scale(1e-4)),
      ["another convention. It fits games101"] = saved(
        mvp.translate(0, 0, -5),
        nil,
        mvp.perspective(1, 1, 1, 10, "games101")
      ),
    } do
      assert.equal(1, #warnings)
      says(warnings[1], "blank.png: none of the 2 triangles", why)
    end
  end)

  it("says nothing if anything was drawn, or nothing was given", function()
    assert.same({}, (saved(mvp.translate(0, 0, -5))))
    assert.same({}, (support.warnings(mvp.canvas(1, 1).save, mvp.canvas(1, 1), folder .. "empty.png")))
  end)

  it("warns on standard error, unless that is turned off", function()
    local script = [[local mvp = require "mvp" %s local c = mvp.canvas(4, 4)
        c:draw(mvp.mesh.cube(), {model = mvp.translate(9, 0, 0)}) c:save "a.png"]]
    local function errors(environment, code)
      return (select(3, support.run(("%s %s -e '%s'"):format(environment, support.mvp, script:format(code)), folder)))
    end
    says(errors("", ""), "mvp: warning: a.png")
    assert.same({ "", "" }, { errors("MVP_WARNINGS=0", ""), errors("", "mvp.set_warnings(false)") })
  end)
end)
