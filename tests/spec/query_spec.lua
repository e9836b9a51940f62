local mvp = require "mvp"
local support = require "spec.support"

local fails, near = support.fails, support.near

describe("a ray", function()
  local ray = mvp.ray({ 0, 0, 5 }, { 0, 0, -9 })

  it("has a unit direction", function()
    near({ 0, 0, 3 }, ray:at(2))
    assert.equal("ray from (0, 0, 5) along (0, 0, -1)", tostring(ray))
    assert.is_true(ray == mvp.ray(ray.origin, ray.direction) and ray:approx(mvp.ray({ 0, 1e-12, 5 }, { 0, 0, -1 })))
    fails("zero length", mvp.ray, { 0, 0, 0 }, { 0, 0, 0 })
  end)

  it("hits what is ahead, and nothing behind", function()
    assert.same({ 4, 3, 4 }, {
      ray:hit_plane({ 0, 0, 1 }, { 0, 0, 2 }),
      ray:hit_sphere({ 0, 0, 0 }, 2),
      ray:hit_box({ -1, -1, -1 }, { 1, 1, 1 }),
    })
    assert.is_nil(ray:hit_plane({ 0, 0, 6 }, { 0, 0, 1 }))
    assert.is_nil(ray:hit_sphere({ 0, 0, 9 }, 2))
    local distance, weights = ray:hit_triangle({ -1, -1, 0 }, { -1, 3, 0 }, { 3, -1, 0 })
    near({ 5, 0.5, 0.25, 0.25 }, mvp.vec4(distance, weights))
    fails("negative", ray.hit_sphere, ray, { 0, 0, 0 }, -1)
  end)

  it("through a pixel hits the triangle that the canvas shows there", function()
    local mesh, model = mvp.mesh.torus { segments = 12, rings = 8 }, mvp.rotate_x(1) * mvp.scale(1, 2, -1)
    local view, projection = mvp.translate(0, 0, -4), mvp.perspective(1, 1, 0.1, 10)
    local canvas, hits, same = mvp.canvas(40, 40), 0, 0
    canvas:set_camera(view, projection)
    canvas:draw(mesh, { model = model })
    for i = 0, 1599 do
      local through = mvp.ray.from_pixel(i % 40, i // 40, projection * view, 40, 40)
      local distance, triangle = through:hit_mesh(mesh, model)
      hits = hits + (distance and 1 or 0)
      if distance and triangle == select(2, canvas:pick(i % 40, i // 40)) then
        same = same + 1
        near(4 - through:at(distance).z, canvas:depth(i % 40, i // 40), 1e-4)
      end
    end
    assert.is_true(hits > 300 and same > 0.99 * hits)
  end)
end)

describe("a view volume", function()
  local volume = mvp.view_volume(mvp.perspective(math.pi / 2, 1, 1, 10))

  it("has planes and corners", function()
    near({ 0, 0, -1, -1 }, volume:planes()[5])
    near({ 10, 10, -10 }, volume:corners()[8])
    fails("infinitely far", volume.corners, mvp.view_volume(mvp.perspective(1, 1, 1, math.huge)))
  end)

  it("tells what it holds", function()
    assert.is_true(volume:contains { 0, 0, -2 } and not volume:contains { 0, 0, 2 })
    assert.equal("crossing", volume:classify_sphere({ 0, 0, -10 }, 1))
    assert.equal("inside", volume:classify_box({ -1, -1, -5 }, { 1, 1, -4 }))
    assert.equal("outside", volume:classify_box({ -1, -1, 4 }, { 1, 1, 5 }))
  end)
end)

describe("a box", function()
  it("grows under a rotation", function()
    local low, high = mvp.rotate_z(math.pi / 4):transform_box({ -1, -1, 0 }, { 1, 1, 2 })
    near({ -math.sqrt(2), -math.sqrt(2), 0 }, low)
    near({ math.sqrt(2), math.sqrt(2), 2 }, high)
    fails("plane of the eye", mvp.mat4().transform_box, mvp.perspective(1, 1, 1, 2), { -1, -1, -1 }, { 1, 1, 1 })
  end)
end)
