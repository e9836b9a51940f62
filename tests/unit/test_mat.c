#include "support.h"

static mvp_mat4 random_matrix(void) {
    mvp_mat4 m;
    for (int i = 0; i < 16; i++)
        m.e[i] = uniform(-1, 1);
    return m;
}

TEST(a_matrix_times_its_inverse_is_the_identity) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat4 m = random_matrix(), inverse;
        OK(mvp_mat4_inverse(m, &inverse, NULL));
        double size = 0;
        for (int k = 0; k < 16; k++)
            size = fmax(size, fabs(inverse.e[k]));
        ALL_NEAR(mvp_mat4_mul(m, inverse), mvp_mat4_identity(), 1e-15 * size * (10 + size));
    }
}

TEST(the_scale_of_a_matrix_does_not_matter) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat3 turn = random_rotation(), inverse;
        mvp_vec3 sizes;
        for (int k = 0; k < 3; k++)
            sizes.e[k] = pow(10, uniform(-150, 150));
        // (S R)^-1 S = R^T, and S (R S)^-1 = R^T.
        OK(mvp_mat3_inverse(mvp_mat3_mul(diagonal(sizes), turn), &inverse, NULL));
        ALL_NEAR(mvp_mat3_mul(inverse, diagonal(sizes)), mvp_mat3_transpose(turn), 1e-13);
        OK(mvp_mat3_inverse(mvp_mat3_mul(turn, diagonal(sizes)), &inverse, NULL));
        ALL_NEAR(mvp_mat3_mul(diagonal(sizes), inverse), mvp_mat3_transpose(turn), 1e-13);
    }
}

TEST(a_far_translation_inverts_exactly) {
    mvp_mat4 inverse;
    OK(mvp_mat4_inverse(mvp_mat4_translate(V3(1e20, -3, 1e-20)), &inverse, NULL));
    ALL_NEAR(inverse, mvp_mat4_translate(V3(-1e20, 3, -1e-20)), 0);
}

TEST(a_thin_but_regular_matrix_inverts) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat3 u = random_rotation(), v = random_rotation(), inverse;
        OK(mvp_mat3_inverse(sandwich(u, V3(1, 1e-9, 1e-9), v), &inverse, NULL));
        ALL_NEAR(inverse, sandwich(v, V3(1, 1e9, 1e9), u), 1e4);
    }
}

TEST(a_singular_matrix_is_refused_also_after_rounding) {
    mvp_mat3 inverse;
    REFUSED(mvp_mat3_inverse((mvp_mat3){.e = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}},
                             &inverse, &error),
            "singular");
    REFUSED(mvp_mat3_inverse(diagonal(V3(1, 0, 1)), &inverse, &error), "singular");
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat3 u = random_rotation(), v = random_rotation();
        REFUSED(mvp_mat3_inverse(sandwich(u, V3(3, 2, 0), v), &inverse, &error), "singular");
    }
}

TEST(determinants_multiply) {
    NEAR(mvp_mat4_determinant(mvp_mat4_scale(V3(2, -3, 4))), -24, 0);
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat4 a = random_matrix(), b = random_matrix();
        NEAR(mvp_mat4_determinant(mvp_mat4_mul(a, b)),
             mvp_mat4_determinant(a) * mvp_mat4_determinant(b), 1e-13);
    }
}

TEST(a_normal_needs_more_than_the_model_matrix) {
    mvp_mat4 model = mvp_mat4_scale(V3(2, 1, 1));
    mvp_vec3 normal;
    double off;
    OK(mvp_mat4_transform_normal(model, V3(1, 1, 0), &normal, NULL));
    ALL_NEAR(normal, V3(1 / sqrt(5), 2 / sqrt(5), 0), 1e-15);
    OK(mvp_vec3_angle(normal, mvp_mat4_transform_direction(model, V3(1, 1, 0)), &off, NULL));
    NEAR(off, DEGREES(36.9), DEGREES(0.05));
    OK(mvp_mat4_transform_normal(mvp_mat4_scale(V3(-1, 1, 1)), V3(1, 0, 0), &normal, NULL));
    ALL_NEAR(normal, V3(-1, 0, 0), 0);
}

TEST(exercise_0) {
    mvp_mat3 m =
        mvp_mat3_mul(mvp_mat3_translate2d(mvp_vec2_make(1, 2)), mvp_mat3_rotate2d(DEGREES(45)));
    mvp_vec2 moved;
    OK(mvp_mat3_transform_point(m, mvp_vec2_make(2, 1), &moved, NULL));
    ALL_NEAR(moved, mvp_vec2_make(1.707107, 4.121320), 5e-7);
}

RUN(T(a_matrix_times_its_inverse_is_the_identity), T(the_scale_of_a_matrix_does_not_matter),
    T(a_far_translation_inverts_exactly), T(a_thin_but_regular_matrix_inverts),
    T(a_singular_matrix_is_refused_also_after_rounding), T(determinants_multiply),
    T(a_normal_needs_more_than_the_model_matrix), T(exercise_0))
