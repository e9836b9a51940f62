#include "support.h"

TEST(lengths_hold_at_any_scale) {
    for (int exponent = -1070; exponent <= 1020; exponent += 10) {
        double unit = ldexp(1, exponent);
        mvp_vec3 v = V3(2 * unit, -3 * unit, 6 * unit), direction;
        NEAR(mvp_vec3_length(v), 7 * unit, 0);
        OK(mvp_vec3_normalize(v, &direction, NULL));
        ALL_NEAR(direction, V3(2.0 / 7, -3.0 / 7, 6.0 / 7), 0);
    }
}

TEST(zero_and_nan_have_no_direction) {
    mvp_vec3 v;
    mvp_vec2 flat;
    REFUSED(mvp_vec3_normalize(V3(0, 0, 0), &v, &error), "zero length");
    REFUSED(mvp_vec3_normalize(V3(NAN, 1, 0), &v, &error), "not finite");
    REFUSED(mvp_vec2_normalize(mvp_vec2_make(0, 0), &flat, &error), "zero length");
}

TEST(angles_are_accurate_near_0_and_pi) {
    double angle;
    OK(mvp_vec3_angle(V3(1, 1, 1), V3(1, 1, 1), &angle, NULL));
    NEAR(angle, 0, 0);
    for (int exponent = -100; exponent < -8; exponent++) {
        double small = pow(10, exponent);
        OK(mvp_vec3_angle(V3(1, 0, 0), V3(1, small, 0), &angle, NULL));
        NEAR(angle / small, 1, 1e-15);
        OK(mvp_vec3_angle(V3(1, 0, 0), V3(-1, small, 0), &angle, NULL));
        NEAR(angle, MVP_PI - small, 1e-15);
    }
}

TEST(a_point_is_the_same_at_any_w) {
    mvp_vec3 point;
    OK(mvp_vec4_dehomogenize(mvp_vec4_make(2, 0, 0, 2), &point, NULL));
    ALL_NEAR(point, V3(1, 0, 0), 0);
    REFUSED(mvp_vec4_dehomogenize(mvp_vec4_make(1, 0, 0, 0), &point, &error), "direction");
}

TEST(lerp_is_exact_at_its_ends) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 a = random_vec3(1e9), b = random_vec3(1e-9);
        ALL_NEAR(mvp_vec3_lerp(a, b, 0), a, 0);
        ALL_NEAR(mvp_vec3_lerp(a, b, 1), b, 0);
    }
}

TEST(refraction_follows_snell) {
    mvp_vec3 out, in = V3(sin(0.5), -cos(0.5), 0);
    assert_true(mvp_vec3_refract(in, V3(0, 1, 0), 1 / 1.5, &out));
    ALL_NEAR(out, V3(sin(0.5) / 1.5, -cos(asin(sin(0.5) / 1.5)), 0), 1e-15);
    assert_false(mvp_vec3_refract(in, V3(0, 1, 0), 2.2, &out));
}

TEST(a_perpendicular_is_square_and_unit) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 v = i < 3 ? mvp_mat3_identity().row[i] : random_direction(), across;
        OK(mvp_vec3_perpendicular(v, &across, NULL));
        NEAR(mvp_vec3_dot(v, across), 0, 1e-15);
        NEAR(mvp_vec3_length(across), 1, 1e-15);
    }
}

RUN(T(lengths_hold_at_any_scale), T(zero_and_nan_have_no_direction),
    T(angles_are_accurate_near_0_and_pi), T(a_point_is_the_same_at_any_w),
    T(lerp_is_exact_at_its_ends), T(refraction_follows_snell),
    T(a_perpendicular_is_square_and_unit))
