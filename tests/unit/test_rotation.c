#include "support.h"

static mvp_mat3 matrix_of(mvp_quat q) {
    mvp_mat3 m;
    OK(mvp_quat_to_mat3(q, &m, NULL));
    return m;
}

TEST(rodrigues_gives_a_rotation_about_its_axis) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 axis = random_direction(), across;
        double angle = hard_angle(), length = pow(10, uniform(-200, 200));
        mvp_mat3 m = rotation_by(mvp_vec3_scale(axis, length), angle);
        assert_rotation(m);
        ALL_NEAR(mvp_mat3_mul_vec3(m, axis), axis, 2e-15);
        OK(mvp_vec3_perpendicular(axis, &across, NULL));
        mvp_vec3 expected = mvp_vec3_add(mvp_vec3_scale(across, cos(angle)),
                                         mvp_vec3_scale(mvp_vec3_cross(axis, across), sin(angle)));
        ALL_NEAR(mvp_mat3_mul_vec3(m, across), expected, 2e-15);
    }
}

TEST(quarter_turns_are_exact) {
    ALL_NEAR(mvp_mat3_from_mat4(mvp_mat4_rotate_x(MVP_PI / 2)),
             ((mvp_mat3){.e = {1, 0, 0, 0, 0, -1, 0, 1, 0}}), 0);
    ALL_NEAR(mvp_mat3_from_mat4(mvp_mat4_rotate_y(MVP_PI / 2)),
             ((mvp_mat3){.e = {0, 0, 1, 0, 1, 0, -1, 0, 0}}), 0);
    ALL_NEAR(mvp_mat3_from_mat4(mvp_mat4_rotate_z(MVP_PI)), diagonal(V3(-1, -1, 1)), 0);
}

TEST(matrix_quaternion_and_axis_angle_round_trip) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 axis = random_direction(), found_axis;
        double angle = hard_angle(), found_angle;
        mvp_mat3 m = rotation_by(axis, angle);
        mvp_quat q = mvp_quat_from_mat3(m);
        ALL_NEAR(matrix_of(q), m, 2e-15);
        OK(mvp_quat_to_axis_angle(q, &found_axis, &found_angle, NULL));
        NEAR(found_angle / angle, 1, 1e-14);
        ALL_NEAR(rotation_by(found_axis, found_angle), m, 4e-15);
    }
}

TEST(between_reaches_its_target_by_the_least_angle) {
    mvp_quat q;
    OK(mvp_quat_between(V3(1, 0, 0), V3(-1, 0, 0), &q, NULL));
    NEAR(q.w, 0, 0);
    ALL_NEAR(mvp_mat3_column(matrix_of(q), 0), V3(-1, 0, 0), 0);
    for (int i = 0; i < 10 * TRIALS; i++) {
        mvp_vec3 from = random_direction(), axis;
        double angle = i % 10 ? hard_angle() : MVP_PI, found;
        OK(mvp_vec3_perpendicular(from, &axis, NULL));
        mvp_vec3 to = mvp_mat3_mul_vec3(rotation_by(axis, angle), from);
        OK(mvp_quat_between(mvp_vec3_scale(from, 1e-200), mvp_vec3_scale(to, 7), &q, NULL));
        ALL_NEAR(mvp_mat3_mul_vec3(matrix_of(q), from), to, 4e-15);
        OK(mvp_quat_angle(mvp_quat_identity(), q, &found, NULL));
        NEAR(found, angle, 4e-15);
    }
}

TEST(slerp_turns_steadily_by_the_short_way) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 axis = random_direction();
        double angle = fmin(hard_angle(), MVP_PI - 1e-9), t = uniform(-0.5, 1.5);
        mvp_mat3 start = random_rotation();
        mvp_quat a = mvp_quat_from_mat3(start),
                 b = mvp_quat_from_mat3(mvp_mat3_mul(rotation_by(axis, angle), start)), q;
        b.vector = mvp_vec4_scale(b.vector, i % 2 ? -1 : 1);
        OK(mvp_quat_slerp(a, b, t, &q, NULL));
        ALL_NEAR(matrix_of(q), mvp_mat3_mul(rotation_by(axis, t * angle), start), 1e-14);
        OK(mvp_quat_slerp(a, (mvp_quat){.vector = mvp_vec4_scale(a.vector, -1)}, t, &q, NULL));
        ALL_NEAR(matrix_of(q), start, 4e-15);
    }
}

TEST(euler_angles_rebuild_their_rotation_in_every_order) {
    static const char *const names[] = {"xyz", "xzy", "yxz", "yzx", "zxy", "zyx",
                                        "xyx", "xzx", "yxy", "yzy", "zxz", "zyz"};
    for (int i = 0; i < 12 * TRIALS; i++) {
        mvp_euler_order order;
        OK(mvp_euler_order_from_name(names[i % 12], &order, NULL));
        mvp_vec3 angles = random_vec3(3.1);
        double from_lock = i / 12 % 8 ? hard_angle() : i / 96 % 2 * MVP_PI;
        angles.y = from_lock - (i % 12 < 6 ? MVP_PI / 2 : 0);
        mvp_mat3 m = mvp_mat3_identity();
        for (int k = 0; k < 3; k++)
            m = mvp_mat3_mul(
                m, rotation_by(mvp_mat3_identity().row[names[i % 12][k] - 'x'], angles.e[k]));
        ALL_NEAR(mvp_mat3_from_euler(angles, order), m, 2e-15);
        ALL_NEAR(matrix_of(mvp_quat_from_euler(angles, order)), m, 2e-15);
        mvp_vec3 found = mvp_mat3_to_euler(m, order);
        ALL_NEAR(mvp_mat3_from_euler(found, order), m, 4e-15);
        if (sin(from_lock) > 0.01)
            ALL_NEAR(found, angles, 1e-12);
    }
}

TEST(at_gimbal_lock_the_last_angle_is_zero) {
    mvp_vec3 angles = V3(1, MVP_PI / 2, 0);
    ALL_NEAR(mvp_mat3_to_euler(mvp_mat3_from_euler(angles, XYZ), XYZ), angles, 1e-15);
}

TEST(bad_rotations_are_refused) {
    mvp_mat4 m;
    mvp_quat q;
    mvp_euler_order order;
    REFUSED(mvp_mat4_rotate(V3(0, 0, 0), 1, &m, &error), "axis has zero length");
    REFUSED(mvp_mat4_rotate(V3(1, 0, 0), NAN, &m, &error), "angle");
    REFUSED(mvp_quat_inverse((mvp_quat){{0, 0, 0, 0}}, &q, &error), "zero");
    REFUSED(mvp_euler_order_from_name("xxy", &order, &error), "xxy");
}

RUN(T(rodrigues_gives_a_rotation_about_its_axis), T(quarter_turns_are_exact),
    T(matrix_quaternion_and_axis_angle_round_trip),
    T(between_reaches_its_target_by_the_least_angle), T(slerp_turns_steadily_by_the_short_way),
    T(euler_angles_rebuild_their_rotation_in_every_order), T(at_gimbal_lock_the_last_angle_is_zero),
    T(bad_rotations_are_refused))
