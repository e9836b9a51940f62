// What the unit tests share: seeded random input, and comparisons with a tolerance.
#ifndef MVP_TESTS_UNIT_SUPPORT_H
#define MVP_TESTS_UNIT_SUPPORT_H

#include "mvp/mvp.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "random.h"

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN(...)                                                                                   \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }
#define T(name) cmocka_unit_test(name)

#define V3(x, y, z) mvp_vec3_make(x, y, z)
#define DEGREES(angle) ((angle)*MVP_PI / 180)
#define OPENGL ((mvp_convention){0})
#define GAMES101 ((mvp_convention){.clip = MVP_CLIP_GAMES101})
#define XYZ ((mvp_euler_order){{MVP_AXIS_X, MVP_AXIS_Y, MVP_AXIS_Z}})

enum { TRIALS = 2000, CONVENTIONS = 16 };

#define OK(call) assert_int_equal(call, MVP_OK)

// The call must fail, and say this.
#define REFUSED(call, words)                                                                       \
    do {                                                                                           \
        mvp_error error = {{0}};                                                                   \
        assert_int_not_equal(call, MVP_OK);                                                        \
        if (!strstr(error.message, words))                                                         \
            fail_msg("'%s' does not say '%s'", error.message, words);                              \
    } while (0)

static inline void assert_all_near(const double *actual, const double *expected, size_t count,
                                   double tolerance, int line) {
    for (size_t i = 0; i < count; i++)
        if (!(fabs(actual[i] - expected[i]) <= tolerance))
            fail_msg("line %d: entry %zu is %.17g, not %.17g within %g", line, i, actual[i],
                     expected[i], tolerance);
}

#define NEAR(actual, expected, tolerance)                                                          \
    assert_all_near((double[]){actual}, (double[]){expected}, 1, tolerance, __LINE__)
// For vectors and matrices.
#define ALL_NEAR(actual, expected, tolerance)                                                      \
    assert_all_near((actual).e, (expected).e, sizeof((actual).e) / sizeof(double), tolerance,      \
                    __LINE__)

static inline mvp_convention convention_number(int number) {
    return (mvp_convention){(mvp_clip)(number % 4), number & 4, number & 8};
}

static inline mvp_vec3 random_direction(void) {
    mvp_vec3 unit;
    OK(mvp_vec3_normalize(random_vec3(1), &unit, NULL));
    return unit;
}

static inline mvp_mat3 rotation_by(mvp_vec3 axis, double angle) {
    mvp_mat4 m;
    OK(mvp_mat4_rotate(axis, angle, &m, NULL));
    return mvp_mat3_from_mat4(m);
}

// A third of the angles lie within 1e-1 to 1e-15 of 0, and a third as near to pi.
static inline double hard_angle(void) {
    double kind = uniform(0, 3), offset = pow(10, uniform(-15, -1));
    return kind < 1 ? offset : kind < 2 ? MVP_PI - offset : uniform(0, MVP_PI);
}

static inline mvp_mat3 random_rotation(void) {
    mvp_vec3 axis = random_direction();
    return rotation_by(axis, hard_angle());
}

static inline mvp_mat3 diagonal(mvp_vec3 values) {
    return mvp_mat3_from_mat4(mvp_mat4_scale(values));
}

static inline mvp_mat3 sandwich(mvp_mat3 left, mvp_vec3 values, mvp_mat3 right) {
    return mvp_mat3_mul(mvp_mat3_mul(left, diagonal(values)), mvp_mat3_transpose(right));
}

static inline void assert_rotation(mvp_mat3 m) {
    ALL_NEAR(mvp_mat3_mul(m, mvp_mat3_transpose(m)), mvp_mat3_identity(), 1e-14);
    NEAR(mvp_mat3_determinant(m), 1, 1e-14);
}

#endif
