// Taking matrices apart.
#ifndef MVP_DECOMPOSE_H
#define MVP_DECOMPOSE_H

#include "mvp/quat.h"

MVP_BEGIN_API

// T R S: scales, then turns, then moves.
typedef struct {
    mvp_vec3 translation;
    mvp_quat rotation;
    mvp_vec3 scale;
} mvp_trs;

mvp_status mvp_mat4_from_trs(mvp_trs parts, mvp_mat4 *m, mvp_error *error);

// A mirror gives one negative scale, on the axis that leaves the smallest rotation. Fails for a
// projection, and for shear: axes more than 1e-5 radians off square.
mvp_status mvp_mat4_to_trs(mvp_mat4 m, mvp_trs *parts, mvp_error *error);

// The rotation in m, without its scale or the rounding of printed digits. Fails for a mirror, a
// zero scale, and axes more than 1e-3 radians off square.
mvp_status mvp_mat3_to_rotation(mvp_mat3 m, mvp_mat3 *rotation, mvp_error *error);

// m = u diag(s) v^T. u and v are rotations; s falls in size, and s.z has the determinant's sign.
typedef struct {
    mvp_mat3 u;
    mvp_vec3 s;
    mvp_mat3 v;
} mvp_svd;

mvp_status mvp_mat3_svd(mvp_mat3 m, mvp_svd *svd, mvp_error *error);

// m = rotation stretch, with a symmetric stretch. A mirror stays in the stretch.
mvp_status mvp_mat3_polar(mvp_mat3 m, mvp_mat3 *rotation, mvp_mat3 *stretch, mvp_error *error);

// m = rotation diag(values) rotation^T, with the values falling. Fails unless m is symmetric.
mvp_status mvp_mat3_eigen(mvp_mat3 m, mvp_mat3 *rotation, mvp_vec3 *values, mvp_error *error);

typedef struct {
    int count;
    mvp_mat3 shear[18];
} mvp_shears;

// Shears whose product, from left to right, is the rotation. Each has a single entry off its
// diagonal, of size 1 at most. Fails for anything but a rotation.
mvp_status mvp_mat3_shears(mvp_mat3 rotation, mvp_shears *shears, mvp_error *error);

MVP_END_API

#endif
