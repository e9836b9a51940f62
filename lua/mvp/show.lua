-- mvp.show: a scene in a window.

local check = require "mvp.check"
local core = require "mvp.core"
local player = require "mvp.player"

local now = core.internal.now

local NAME = "mvp.show"
local FRAME_SECONDS = 1 / 60
local IDLE_SECONDS = 0.1 -- between looks at Ctrl-C

local checkers = { title = check.string, on_key = check.callback, seconds = check.positive }

---What the mouse has done, kept apart from the camera so that `update` can go on moving that.
---@class mvp.handling
---@field yaw number
---@field pitch number
---@field zoom number
---@field pan mvp.vec2 in heights of the view

---@param base mvp.camera
---@param by mvp.handling
---@return mvp.camera
local function handled(base, by)
  local height = base.height or 2 * base.eye:distance(base.target) * math.tan(base.fovy / 2)
  return base:orbit(by.yaw, by.pitch):zoom(by.zoom):pan((by.pan * height):unpack())
end

---@class mvp.session
---@field options mvp.show_options
---@field width integer
---@field height integer
---@field handling mvp.handling

---Each returns false to close the window.
---@type table<string, fun(session: mvp.session, x: any, y: any): boolean?>
local on_event = {}

function on_event.close()
  return false
end

function on_event.redraw(session, width, height)
  session.width, session.height = math.max(1, math.min(width, 16384)), math.max(1, math.min(height, 16384))
end

function on_event.key(session, key)
  local on_key = session.options.on_key
  return not (on_key and on_key(key) == false) and key ~= "escape"
end

function on_event.drag(session, x, y)
  local by, per_pixel = session.handling, math.pi / session.height
  by.yaw = by.yaw - x * per_pixel
  by.pitch = math.max(-math.pi, math.min(math.pi, by.pitch + y * per_pixel))
end

function on_event.pan(session, x, y)
  local by = session.handling
  by.pan = by.pan + core.vec2(-x, y) / (session.height * by.zoom)
end

function on_event.wheel(session, _, notches)
  local by = session.handling
  by.zoom = math.max(1e-4, math.min(1e4, by.zoom * 1.15 ^ notches))
end

---@param play mvp.player
---@param session mvp.session
---@param t number
---@param frame integer
---@return mvp.canvas|mvp.image
local function next_picture(play, session, t, frame)
  if session.options.update then
    session.options.update(t, frame)
  end
  if frame == 1 then
    play:frame_scene(session.width / session.height)
  end
  play.camera = nil
  local base = play:current_camera()
  play.camera = base and handled(base, session.handling)
  return play:picture(t, session.width, session.height)
end

---@param given mvp.show_options|mvp.scene
return function(given)
  local play = player.new(NAME, check.type_of(given) == "scene" and { scene = given } or given, checkers)
  local options = play.options --[[@as mvp.show_options]]
  local session = {
    options = options,
    width = options.width or 800,
    height = options.height or 600,
    handling = { yaw = 0, pitch = 0, zoom = 1, pan = core.vec2() },
  }
  local window <close> =
    check.as(NAME, core.internal.open_window, options.title or "mvp", session.width, session.height)
  local moves = options.update or options.render or options.overlay
  local started, frame, stale = now(), 0, true

  while now() - started < (options.seconds or math.huge) do
    local due = now() + (moves and FRAME_SECONDS or IDLE_SECONDS)
    if stale or moves then
      frame, stale = frame + 1, false
      check.as(NAME, window.show, window, next_picture(play, session, frame == 1 and 0 or now() - started, frame))
    end
    local kind, x, y = window:wait(due - now())
    while kind do
      if on_event[kind](session, x, y) == false then
        return
      end
      stale = true
      kind, x, y = window:wait(0)
    end
  end
end
