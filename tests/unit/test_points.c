#include "support.h"

enum { MOST = 41 };

static void check_against_single_points(size_t count) {
    const mvp_vec2 size = {{640, 480}};
    mvp_vec3 given[MOST], expected;
    mvp_box box = mvp_box_empty();
    for (size_t i = 0; i < count; i++) {
        given[i] = random_vec3(10);
        box = mvp_box_include(box, given[i]);
    }
    mvp_mat4 matrices[2] = {mvp_mat4_about(mvp_mat4_from_mat3(random_rotation()), V3(1, 2, 3))};
    OK(mvp_mat4_perspective(1, 1.3, 0.1, 50, GAMES101, &matrices[1], NULL));
    mvp_points *points, *moved;
    OK(mvp_points_unpack(given, count, MVP_FLOAT64, &points, NULL));
    mvp_box bounds = mvp_points_bounds(points);
    assert_memory_equal(&bounds, &box, sizeof box);
    for (int k = 0; k < 2; k++) {
        OK(mvp_points_transform(points, matrices[k], &moved, NULL));
        for (size_t i = 0; i < count; i++) {
            OK(mvp_mat4_transform_point(matrices[k], given[i], &expected, NULL));
            ALL_NEAR(mvp_points_get(moved, i), expected, 0);
        }
        mvp_points_free(moved);
    }
    bool behind[MOST];
    OK(mvp_points_project(points, matrices[1], size, GAMES101, &moved, behind, NULL));
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(behind[i],
                         !mvp_vec3_to_window(given[i], matrices[1], size, GAMES101, &expected));
        ALL_NEAR(mvp_points_get(moved, i), behind[i] ? V3(0, 0, -1) : expected, 0);
    }
    mvp_points_free(moved);
    mvp_points_free(points);
}

TEST(every_kernel_gives_the_bits_of_the_single_point_functions) {
    for (mvp_simd simd = MVP_SIMD_BASELINE; simd <= MVP_SIMD_AVX512; simd++) {
        setenv("MVP_SIMD", mvp_simd_name(simd), 1);
        for (size_t count = 0; count <= MOST; count++)
            check_against_single_points(count);
    }
    unsetenv("MVP_SIMD");
}

TEST(a_point_without_an_image_is_named) {
    mvp_points *points, *moved;
    mvp_mat4 projection;
    OK(mvp_mat4_perspective(1, 1, 1, 2, OPENGL, &projection, NULL));
    OK(mvp_points_unpack((float[]){1, 1, -1, 1, 1, 0}, 2, MVP_FLOAT32, &points, NULL));
    REFUSED(mvp_points_transform(points, projection, &moved, &error), "point 2");
    mvp_points_free(points);
    REFUSED(mvp_points_unpack((float[]){1, NAN, 1}, 1, MVP_FLOAT32, &points, &error),
            "point 1 is not finite");
}

RUN(T(every_kernel_gives_the_bits_of_the_single_point_functions),
    T(a_point_without_an_image_is_named))
