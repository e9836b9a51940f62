// Matrices that move, turn, scale, shear and mirror. Angles are radians, counter-clockwise when
// seen from the tip of the axis.
#ifndef MVP_TRANSFORM_H
#define MVP_TRANSFORM_H

#include "mvp/mat.h"

MVP_BEGIN_API

typedef enum { MVP_AXIS_X, MVP_AXIS_Y, MVP_AXIS_Z } mvp_axis;

mvp_mat4 mvp_mat4_translate(mvp_vec3 offset);
mvp_mat4 mvp_mat4_scale(mvp_vec3 factors);
mvp_mat4 mvp_mat4_rotate_x(double angle);
mvp_mat4 mvp_mat4_rotate_y(double angle);
mvp_mat4 mvp_mat4_rotate_z(double angle);
// One of the three above, as a mat3.
mvp_mat3 mvp_mat3_rotate_about(mvp_axis axis, double angle);

// Rodrigues' rotation about an axis through the origin. The axis may have any length but 0.
mvp_status mvp_mat4_rotate(mvp_vec3 axis, double angle, mvp_mat4 *rotation, mvp_error *error);

// The mirror in the plane through the origin with this normal.
mvp_status mvp_mat4_reflect(mvp_vec3 normal, mvp_mat4 *mirror, mvp_error *error);

// Adds multiples of the other two coordinates, in their order, to the one named: for MVP_AXIS_Y,
// y += first * x + second * z.
mvp_mat4 mvp_mat4_shear(mvp_axis axis, double first, double second);

// The same transform with `pivot` for its origin: T(pivot) m T(-pivot).
mvp_mat4 mvp_mat4_about(mvp_mat4 m, mvp_vec3 pivot);

// The plane, in homogeneous coordinates.
mvp_mat3 mvp_mat3_translate2d(mvp_vec2 offset);
mvp_mat3 mvp_mat3_scale2d(mvp_vec2 factors);
mvp_mat3 mvp_mat3_rotate2d(double angle);
// x += by.x * y, and y += by.y * x.
mvp_mat3 mvp_mat3_shear2d(mvp_vec2 by);
mvp_mat3 mvp_mat3_about2d(mvp_mat3 m, mvp_vec2 pivot);

MVP_END_API

#endif
