// Vectors of two, three and four doubles. Lengths, directions and angles are right for any finite
// input, however tiny or huge.
#ifndef MVP_VEC_H
#define MVP_VEC_H

#include "mvp/status.h"

#include <stdbool.h>

MVP_BEGIN_API

#define MVP_PI 3.14159265358979323846

// clang-format off
typedef union { __extension__ struct { double x, y; };       double e[2]; } mvp_vec2;
typedef union { __extension__ struct { double x, y, z; };    double e[3]; } mvp_vec3;
typedef union { __extension__ struct { double x, y, z, w; }; double e[4]; } mvp_vec4;
// clang-format on

static inline mvp_vec2 mvp_vec2_make(double x, double y) {
    mvp_vec2 v = {{x, y}};
    return v;
}

static inline mvp_vec3 mvp_vec3_make(double x, double y, double z) {
    mvp_vec3 v = {{x, y, z}};
    return v;
}

static inline mvp_vec4 mvp_vec4_make(double x, double y, double z, double w) {
    mvp_vec4 v = {{x, y, z, w}};
    return v;
}

// A point ends in 1 and a direction in 0.
static inline mvp_vec4 mvp_vec4_from_vec3(mvp_vec3 v, double w) {
    return mvp_vec4_make(v.x, v.y, v.z, w);
}

// Drops w.
static inline mvp_vec3 mvp_vec3_from_vec4(mvp_vec4 v) {
    return mvp_vec3_make(v.x, v.y, v.z);
}

// Each function below exists for every size: mvp_vec2_add, mvp_vec3_add and mvp_vec4_add.
// clang-format off
#define MVP_COMPONENTWISE(V, N, name, parameters, component) \
    static inline V V##_##name parameters { \
        V result; \
        for (int i = 0; i < (N); i++) \
            result.e[i] = (component); \
        return result; \
    }

// NOLINTBEGIN(bugprone-macro-parentheses): V is a type
#define MVP_VECTOR_FUNCTIONS(V, N) \
    MVP_COMPONENTWISE(V, N, add,   (V a, V b),      a.e[i] + b.e[i]) \
    MVP_COMPONENTWISE(V, N, sub,   (V a, V b),      a.e[i] - b.e[i]) \
    MVP_COMPONENTWISE(V, N, mul,   (V a, V b),      a.e[i] * b.e[i]) \
    MVP_COMPONENTWISE(V, N, div,   (V a, V b),      a.e[i] / b.e[i]) \
    MVP_COMPONENTWISE(V, N, scale, (V v, double s), v.e[i] * s) \
    MVP_COMPONENTWISE(V, N, min,   (V a, V b),      a.e[i] < b.e[i] ? a.e[i] : b.e[i]) \
    MVP_COMPONENTWISE(V, N, max,   (V a, V b),      a.e[i] > b.e[i] ? a.e[i] : b.e[i]) \
    static inline double V##_dot(V a, V b) { \
        double sum = a.e[0] * b.e[0]; \
        for (int i = 1; i < (N); i++) \
            sum += a.e[i] * b.e[i]; \
        return sum; \
    } \
    double V##_length(V v); \
    double V##_distance(V a, V b); \
    /* Exactly a at t = 0, and exactly b at t = 1. */ \
    V V##_lerp(V a, V b, double t); \
    /* Fails for the zero vector, as do the three after it for a zero direction. */ \
    mvp_status V##_normalize(V v, V *unit, mvp_error *error); \
    /* From 0 to pi, and accurate at both ends. */ \
    mvp_status V##_angle(V a, V b, double *angle, mvp_error *error); \
    /* The part of v that lies along `direction`. */ \
    mvp_status V##_project(V v, V direction, V *along, mvp_error *error); \
    /* v mirrored in the plane with this normal, which may have any length. */ \
    mvp_status V##_reflect(V v, V normal, V *reflected, mvp_error *error); \
    /* Snell's law for unit vectors, eta being the ratio of the indices (from over to). */ \
    /* False on total internal reflection. */ \
    bool V##_refract(V incident, V normal, double eta, V *refracted);

// NOLINTEND(bugprone-macro-parentheses)

MVP_VECTOR_FUNCTIONS(mvp_vec2, 2)
MVP_VECTOR_FUNCTIONS(mvp_vec3, 3)
MVP_VECTOR_FUNCTIONS(mvp_vec4, 4)
// clang-format on

#undef MVP_VECTOR_FUNCTIONS
#undef MVP_COMPONENTWISE

// The signed area of the parallelogram: positive when b lies counter-clockwise of a.
static inline double mvp_vec2_cross(mvp_vec2 a, mvp_vec2 b) {
    return a.x * b.y - a.y * b.x;
}

static inline mvp_vec3 mvp_vec3_cross(mvp_vec3 a, mvp_vec3 b) {
    return mvp_vec3_make(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

// Some unit vector at right angles to v. Fails for the zero vector.
mvp_status mvp_vec3_perpendicular(mvp_vec3 v, mvp_vec3 *unit, mvp_error *error);

// Divides by the last component. Fails for a direction, whose last component is 0.
mvp_status mvp_vec3_dehomogenize(mvp_vec3 v, mvp_vec2 *point, mvp_error *error);
mvp_status mvp_vec4_dehomogenize(mvp_vec4 v, mvp_vec3 *point, mvp_error *error);

MVP_END_API

#endif
