#include "support.h"

static mvp_trs assert_rebuilds(mvp_trs parts, double tolerance) {
    mvp_mat4 m, rebuilt;
    mvp_trs found;
    OK(mvp_mat4_from_trs(parts, &m, NULL));
    OK(mvp_mat4_to_trs(m, &found, NULL));
    OK(mvp_mat4_from_trs(found, &rebuilt, NULL));
    ALL_NEAR(rebuilt, m, tolerance);
    return found;
}

TEST(trs_rebuilds_at_any_scale_with_mirrors_and_zeros) {
    for (int i = 0; i < TRIALS; i++) {
        double size = pow(10, uniform(-150, 150));
        mvp_trs parts = {.translation = random_vec3(100)};
        parts.rotation = mvp_quat_from_mat3(random_rotation());
        parts.scale = random_vec3(size);
        for (int axis = 0; axis < 3 && i % 4 == 0; axis++)
            parts.scale.e[axis] *= uniform(0, 1) < 0.5;
        mvp_vec3 scale = assert_rebuilds(parts, 4e-15 * size).scale;
        assert_true((scale.x < 0) + (scale.y < 0) + (scale.z < 0) <= 1);
    }
}

TEST(a_plain_mirror_comes_back_as_it_was_written) {
    const mvp_vec3 scales[] = {{{-2, 3, 4}}, {{2, -3, 4}}, {{2, 3, -4}}, {{0.001, 0.001, 0.001}}};
    for (int i = 0; i < 4; i++) {
        mvp_trs found =
            assert_rebuilds((mvp_trs){.rotation = mvp_quat_identity(), .scale = scales[i]}, 0);
        ALL_NEAR(found.scale, scales[i], 0);
    }
}

TEST(shear_and_perspective_do_not_decompose) {
    mvp_trs parts;
    mvp_mat4 projection;
    REFUSED(mvp_mat4_to_trs(mvp_mat4_shear(MVP_AXIS_X, 0.001, 0), &parts, &error), "shear");
    OK(mvp_mat4_perspective(1, 1, 1, 2, OPENGL, &projection, NULL));
    REFUSED(mvp_mat4_to_trs(projection, &parts, &error), "not affine");
}

// Falling in size, with repeats, zeros and wide gaps among them.
static mvp_vec3 hard_values(double size) {
    mvp_vec3 values = {{size, size, size}};
    for (int i = 1; i < 3; i++) {
        double kind = uniform(0, 5);
        values.e[i] = values.e[i - 1] * (kind < 1   ? 1
                                         : kind < 2 ? 0
                                         : kind < 3 ? pow(10, uniform(-17, 0))
                                                    : uniform(0, 1));
    }
    values.z *= uniform(0, 1) < 0.5 ? -1 : 1;
    return values;
}

TEST(svd_finds_the_values_that_a_matrix_was_made_from) {
    for (int i = 0; i < 5 * TRIALS; i++) {
        double size = i == 0 ? 0 : pow(10, uniform(-200, 200));
        mvp_vec3 values = hard_values(size);
        mvp_mat3 u = random_rotation(), m = sandwich(u, values, random_rotation()), turn, stretch;
        mvp_svd svd;
        OK(mvp_mat3_svd(m, &svd, NULL));
        assert_rotation(svd.u);
        assert_rotation(svd.v);
        ALL_NEAR(svd.s, values, 1e-14 * size);
        assert_true(svd.s.x >= svd.s.y && svd.s.y >= fabs(svd.s.z));
        ALL_NEAR(sandwich(svd.u, svd.s, svd.v), m, 1e-14 * size);

        OK(mvp_mat3_polar(m, &turn, &stretch, NULL));
        assert_rotation(turn);
        ALL_NEAR(stretch, mvp_mat3_transpose(stretch), 0);
        ALL_NEAR(mvp_mat3_mul(turn, stretch), m, 1e-14 * size);
    }
}

TEST(eigen_finds_the_values_that_a_matrix_was_made_from) {
    for (int i = 0; i < 5 * TRIALS; i++) {
        double size = pow(10, uniform(-200, 200));
        mvp_vec3 values = hard_values(size), found;
        mvp_mat3 axes = random_rotation(), m = sandwich(axes, values, axes);
        OK(mvp_mat3_eigen(m, &axes, &found, NULL));
        assert_rotation(axes);
        ALL_NEAR(found, values, 1e-14 * size);
        ALL_NEAR(sandwich(axes, found, axes), m, 1e-14 * size);
    }
    mvp_mat3 axes;
    mvp_vec3 found;
    REFUSED(mvp_mat3_eigen(mvp_mat3_rotate2d(1), &axes, &found, &error), "not symmetric");
}

TEST(a_rotation_is_a_product_of_shears) {
    mvp_shears shears;
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat3 m = i < 4 ? mvp_mat3_rotate_about(MVP_AXIS_Y, i * MVP_PI / 2) : random_rotation(),
                 product = mvp_mat3_identity();
        OK(mvp_mat3_shears(m, &shears, NULL));
        for (int k = 0; k < shears.count; k++) {
            int off_diagonal = 0;
            for (int entry = 0; entry < 9; entry++)
                off_diagonal += shears.shear[k].e[entry] != (entry % 4 == 0);
            assert_true(off_diagonal <= 1);
            NEAR(mvp_mat3_determinant(shears.shear[k]), 1, 0);
            product = mvp_mat3_mul(product, shears.shear[k]);
        }
        ALL_NEAR(product, m, 1e-14);
    }
    REFUSED(mvp_mat3_shears(diagonal(V3(2, 2, 2)), &shears, &error), "no rotation");
}

RUN(T(trs_rebuilds_at_any_scale_with_mirrors_and_zeros),
    T(a_plain_mirror_comes_back_as_it_was_written), T(shear_and_perspective_do_not_decompose),
    T(svd_finds_the_values_that_a_matrix_was_made_from),
    T(eigen_finds_the_values_that_a_matrix_was_made_from), T(a_rotation_is_a_product_of_shears))
