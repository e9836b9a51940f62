---@meta
-- # Transforms
-- Angles are radians, counter-clockwise when seen from the tip of the axis. Multiples of `math.pi / 2`,
-- up to two turns, give exact zeros and ones.

---@class mvp
local mvp = {}

---@alias mvp.euler_order "xyz"|"xzy"|"yxz"|"yzx"|"zxy"|"zyx"|"xyx"|"xzx"|"yxy"|"yzy"|"zxz"|"zyz" the default, `"xyz"`, is `Rx(a) * Ry(b) * Rz(c)`

---Three numbers, or one vector.
---@param x number|mvp.vector3
---@param y? number
---@param z? number
---@return mvp.mat4
function mvp.translate(x, y, z) end

---Three numbers, one vector, or one number for all axes.
---@param x number|mvp.vector3
---@param y? number
---@param z? number
---@return mvp.mat4
function mvp.scale(x, y, z) end

---@param angle number
---@return mvp.mat4
function mvp.rotate_x(angle) end

---@param angle number
---@return mvp.mat4
function mvp.rotate_y(angle) end

---@param angle number
---@return mvp.mat4
function mvp.rotate_z(angle) end

---Rodrigues' rotation about an axis through `pivot`, or through the origin. The axis may have any length but 0.
---@param axis mvp.vector3
---@param angle number
---@param pivot? mvp.vector3
---@return mvp.mat4
function mvp.rotate(axis, angle, pivot) end

---@param a number
---@param b number
---@param c number
---@param order? mvp.euler_order
---@return mvp.mat4
function mvp.euler(a, b, c, order) end

---`x += dy * y + dz * z`.
---@param dy number
---@param dz number
---@return mvp.mat4
function mvp.shear_x(dy, dz) end

---@param dx number
---@param dz number
---@return mvp.mat4
function mvp.shear_y(dx, dz) end

---@param dx number
---@param dy number
---@return mvp.mat4
function mvp.shear_z(dx, dy) end

---The mirror in a plane through `point`, or through the origin.
---@param normal mvp.vector3
---@param point? mvp.vector3
---@return mvp.mat4
function mvp.reflect(normal, point) end

---Scales, then turns, then moves.
---@param translation mvp.vector3
---@param rotation mvp.quat
---@param scale mvp.vector3|number
---@return mvp.mat4
function mvp.trs(translation, rotation, scale) end

---The matrix for which `m * u == v:cross(u)`.
---@param v mvp.vector3
---@return mvp.mat3
function mvp.cross_matrix(v) end

---`u v^T`.
---@param u mvp.vector3
---@param v mvp.vector3
---@return mvp.mat3
function mvp.outer(u, v) end

---@param x number|mvp.vector2
---@param y? number
---@return mvp.mat3
function mvp.translate2d(x, y) end

---@param x number|mvp.vector2
---@param y? number
---@return mvp.mat3
function mvp.scale2d(x, y) end

---@param angle number
---@param pivot? mvp.vector2
---@return mvp.mat3
function mvp.rotate2d(angle, pivot) end

---The rows are `1 x 0`, `y 1 0` and `0 0 1`.
---@param x number|mvp.vector2
---@param y? number
---@return mvp.mat3
function mvp.shear2d(x, y) end
