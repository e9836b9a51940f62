// Quaternions. Functions that take one as a rotation accept any length but 0.
#ifndef MVP_QUAT_H
#define MVP_QUAT_H

#include "mvp/euler.h"

MVP_BEGIN_API

typedef union {
    __extension__ struct {
        double x, y, z, w; // w is the real part
    };
    mvp_vec4 vector; // for sums, dot products and lengths
} mvp_quat;

mvp_quat mvp_quat_identity(void);
mvp_status mvp_quat_from_axis_angle(mvp_vec3 axis, double angle, mvp_quat *q, mvp_error *error);
mvp_quat mvp_quat_from_euler(mvp_vec3 angles, mvp_euler_order order);

// The result has w >= 0. See mvp_mat3_to_rotation for a matrix that may not be a pure rotation.
mvp_quat mvp_quat_from_mat3(mvp_mat3 rotation);

// The shortest turn that takes one direction to another: a half turn if they are opposite.
mvp_status mvp_quat_between(mvp_vec3 from, mvp_vec3 to, mvp_quat *q, mvp_error *error);

// The rotation that applies b first.
mvp_quat mvp_quat_mul(mvp_quat a, mvp_quat b);
mvp_quat mvp_quat_conjugate(mvp_quat q);
mvp_status mvp_quat_normalize(mvp_quat q, mvp_quat *unit, mvp_error *error);
mvp_status mvp_quat_inverse(mvp_quat q, mvp_quat *inverse, mvp_error *error);
mvp_status mvp_quat_rotate(mvp_quat q, mvp_vec3 v, mvp_vec3 *turned, mvp_error *error);

// Turns from a to b at a steady rate, by the short way. t may lie outside [0, 1].
mvp_status mvp_quat_slerp(mvp_quat a, mvp_quat b, double t, mvp_quat *q, mvp_error *error);

// The angle of the shortest turn from a to b, from 0 to pi.
mvp_status mvp_quat_angle(mvp_quat a, mvp_quat b, double *angle, mvp_error *error);

mvp_status mvp_quat_to_mat3(mvp_quat q, mvp_mat3 *rotation, mvp_error *error);

// A unit axis and an angle from 0 to pi. No turn at all is given as 0 about x.
mvp_status mvp_quat_to_axis_angle(mvp_quat q, mvp_vec3 *axis, double *angle, mvp_error *error);

MVP_END_API

#endif
