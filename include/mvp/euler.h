// Euler angles, in all twelve orders.
#ifndef MVP_EULER_H
#define MVP_EULER_H

#include "mvp/transform.h"

MVP_BEGIN_API

// Three axes, no two neighbours alike. X, Y, Z stands for Rx(a) Ry(b) Rz(c).
typedef struct {
    mvp_axis axis[3];
} mvp_euler_order;

// From a name such as "xyz" or "ZXZ".
mvp_status mvp_euler_order_from_name(const char *name, mvp_euler_order *order, mvp_error *error);

mvp_mat3 mvp_mat3_from_euler(mvp_vec3 angles, mvp_euler_order order);

// Angles that rebuild the rotation. The middle one lies in [-pi/2, pi/2], or in [0, pi] when the
// first and last axes are alike; the others lie in [-pi, pi]. At gimbal lock the last is 0.
mvp_vec3 mvp_mat3_to_euler(mvp_mat3 rotation, mvp_euler_order order);

MVP_END_API

#endif
