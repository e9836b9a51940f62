// 3x3 and 4x4 matrices of doubles, stored row by row as on paper. They act on column vectors, so
// mvp_mat4_mul(a, b) applies b first.
#ifndef MVP_MAT_H
#define MVP_MAT_H

#include "mvp/vec.h"

MVP_BEGIN_API

typedef union {
    double at[3][3]; // at[row][column]
    mvp_vec3 row[3];
    double e[9];
} mvp_mat3;

typedef union {
    double at[4][4];
    mvp_vec4 row[4];
    double e[16];
} mvp_mat4;

mvp_mat3 mvp_mat3_identity(void);
mvp_mat4 mvp_mat4_identity(void);

// The linear part of m, and back.
mvp_mat3 mvp_mat3_from_mat4(mvp_mat4 m);
mvp_mat4 mvp_mat4_from_mat3(mvp_mat3 m);

mvp_mat3 mvp_mat3_from_columns(mvp_vec3 x, mvp_vec3 y, mvp_vec3 z);
mvp_vec3 mvp_mat3_column(mvp_mat3 m, int column);
mvp_vec4 mvp_mat4_column(mvp_mat4 m, int column);

// Sixteen floats by columns, as OpenGL, Vulkan and GLM keep them.
void mvp_mat4_to_floats(mvp_mat4 m, float columns[16]);
mvp_mat4 mvp_mat4_from_floats(const float columns[16]);

// The matrix N for which N u = v x u.
mvp_mat3 mvp_mat3_cross_matrix(mvp_vec3 v);
// u v^T.
mvp_mat3 mvp_mat3_outer(mvp_vec3 u, mvp_vec3 v);

mvp_mat3 mvp_mat3_add(mvp_mat3 a, mvp_mat3 b);
mvp_mat4 mvp_mat4_add(mvp_mat4 a, mvp_mat4 b);
// Every entry times s.
mvp_mat3 mvp_mat3_mul_scalar(mvp_mat3 m, double s);
mvp_mat4 mvp_mat4_mul_scalar(mvp_mat4 m, double s);
mvp_mat3 mvp_mat3_mul(mvp_mat3 a, mvp_mat3 b);

static inline mvp_mat4 mvp_mat4_mul(mvp_mat4 a, mvp_mat4 b) {
    mvp_mat4 m;
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            m.at[i][j] = a.at[i][0] * b.at[0][j] + a.at[i][1] * b.at[1][j] +
                         a.at[i][2] * b.at[2][j] + a.at[i][3] * b.at[3][j];
    return m;
}

mvp_vec3 mvp_mat3_mul_vec3(mvp_mat3 m, mvp_vec3 v);
mvp_vec4 mvp_mat4_mul_vec4(mvp_mat4 m, mvp_vec4 v);

mvp_mat3 mvp_mat3_transpose(mvp_mat3 m);
mvp_mat4 mvp_mat4_transpose(mvp_mat4 m);
double mvp_mat3_determinant(mvp_mat3 m);
double mvp_mat4_determinant(mvp_mat4 m);

// Fails when m is singular to within the rounding of its own entries, whatever their scale.
mvp_status mvp_mat3_inverse(mvp_mat3 m, mvp_mat3 *inverse, mvp_error *error);
mvp_status mvp_mat4_inverse(mvp_mat4 m, mvp_mat4 *inverse, mvp_error *error);

// Whether the last row is 0 0 0 1.
bool mvp_mat4_is_affine(mvp_mat4 m);
// Whether m turns a right hand into a left one.
bool mvp_mat3_is_mirror(mvp_mat3 m);

// Applies m to (p, 1) and divides by w. Fails when w is 0.
mvp_status mvp_mat3_transform_point(mvp_mat3 m, mvp_vec2 p, mvp_vec2 *result, mvp_error *error);
mvp_status mvp_mat4_transform_point(mvp_mat4 m, mvp_vec3 p, mvp_vec3 *result, mvp_error *error);

// Applies m to (d, 0), which translation leaves alone.
mvp_vec2 mvp_mat3_transform_direction(mvp_mat3 m, mvp_vec2 d);
mvp_vec3 mvp_mat4_transform_direction(mvp_mat4 m, mvp_vec3 d);

// A positive multiple of the inverse transpose, which also exists where m flattens one axis.
mvp_mat3 mvp_mat3_normal_matrix(mvp_mat3 m);

// The unit normal of a surface after m has moved it. Fails where m collapses that surface.
mvp_status mvp_mat3_transform_normal(mvp_mat3 m, mvp_vec3 n, mvp_vec3 *unit, mvp_error *error);
mvp_status mvp_mat4_transform_normal(mvp_mat4 m, mvp_vec3 n, mvp_vec3 *unit, mvp_error *error);

MVP_END_API

#endif
