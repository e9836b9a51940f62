#include "support.h"

static const mvp_vec2 size = {{700, 700}};

TEST(the_games101_matrices_are_the_courses) {
    const double l = -1, r = 3, b = -2, t = 0.5, n = -2, f = -9;
    mvp_mat4 ortho = {{{2 / (r - l), 0, 0, -(r + l) / (r - l)},
                       {0, 2 / (t - b), 0, -(t + b) / (t - b)},
                       {0, 0, 2 / (n - f), -(n + f) / (n - f)},
                       {0, 0, 0, 1}}};
    mvp_mat4 squish = {{{n, 0, 0, 0}, {0, n, 0, 0}, {0, 0, n + f, -n * f}, {0, 0, 1, 0}}}, m;
    for (int sign = -1; sign <= 1; sign += 2) {
        mvp_extents extents = {l, r, b, t, sign * n, sign * f};
        OK(mvp_mat4_ortho(extents, GAMES101, &m, NULL));
        ALL_NEAR(m, ortho, 1e-15);
        OK(mvp_mat4_persp_to_ortho(sign * n, sign * f, &m, NULL));
        ALL_NEAR(m, squish, 0);
        OK(mvp_mat4_frustum(extents, GAMES101, &m, NULL));
        ALL_NEAR(m, mvp_mat4_mul(ortho, squish), 2e-15);
    }
}

TEST(the_squish_moves_the_middle_towards_the_far_plane) {
    const double n = -2, f = -6;
    mvp_mat4 squish;
    mvp_vec3 moved;
    OK(mvp_mat4_persp_to_ortho(n, f, &squish, NULL));
    OK(mvp_mat4_transform_point(squish, V3(0, 0, (n + f) / 2), &moved, NULL));
    NEAR(moved.z, (n * n + f * f) / (n + f), 0);
    OK(mvp_mat4_transform_point(squish, V3(3, 4, n), &moved, NULL));
    ALL_NEAR(moved, V3(3, 4, n), 0);
    OK(mvp_mat4_transform_point(squish, V3(0, 0, f), &moved, NULL));
    ALL_NEAR(moved, V3(0, 0, f), 0);
}

TEST(exercise_1_has_its_apex_up) {
    const mvp_vec3 corners[] = {{{2, 0, -2}}, {{0, 2, -2}}, {{-2, 0, -2}}};
    const mvp_vec2 expected[] = {{{591.42, 350}}, {{350, 591.42}}, {{108.58, 350}}};
    mvp_mat4 view, projection;
    OK(mvp_mat4_view(V3(0, 0, 5), V3(0, 0, -1), V3(0, 1, 0), GAMES101, &view, NULL));
    OK(mvp_mat4_perspective(DEGREES(45), 1, -0.1, -50, GAMES101, &projection, NULL));
    mvp_mat4 matrix = mvp_mat4_mul(projection, view);
    for (int i = 0; i < 3; i++) {
        mvp_vec3 by_hand, window;
        OK(mvp_mat4_transform_point(mvp_mat4_mul(mvp_mat4_viewport(size, false), matrix),
                                    corners[i], &by_hand, NULL));
        assert_true(mvp_vec3_to_window(corners[i], matrix, size, GAMES101, &window));
        ALL_NEAR(expected[i], by_hand, 0.005);
        ALL_NEAR(expected[i], window, 0.005);
        assert_true(mvp_mat4_mul_vec4(matrix, mvp_vec4_from_vec3(corners[i], 1)).w < 0);
    }
}

TEST(each_convention_puts_its_planes_where_it_says) {
    const double near_depth[] = {-1, 1, 0, 0}, far_depth[] = {1, -1, 1, 1};
    for (int number = 0; number < 2 * CONVENTIONS; number++) {
        mvp_convention c = convention_number(number);
        bool flat = number >= CONVENTIONS;
        double forward = c.left_handed ? 1 : -1, down = c.clip == MVP_CLIP_VULKAN ? -1 : 1,
               spread = flat ? 1 : 4;
        mvp_mat4 m;
        mvp_vec3 ndc;
        OK((flat ? mvp_mat4_ortho : mvp_mat4_frustum)((mvp_extents){-1, 3, -2, 5, 2, 8}, c, &m,
                                                      NULL));
        OK(mvp_mat4_transform_point(m, V3(3, 5, 2 * forward), &ndc, NULL));
        ALL_NEAR(ndc, V3(1, down, (c.reversed_z ? far_depth : near_depth)[c.clip]), 1e-15);
        OK(mvp_mat4_transform_point(m, V3(-spread, -2 * spread, 8 * forward), &ndc, NULL));
        ALL_NEAR(ndc, V3(-1, -down, (c.reversed_z ? near_depth : far_depth)[c.clip]), 1e-15);
    }
}

TEST(unproject_undoes_project_in_every_convention) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_convention c = convention_number(i);
        mvp_vec3 eye = random_vec3(10), gaze = random_direction(), window, back;
        double near = uniform(0.1, 1), far = i / CONVENTIONS % 2 ? INFINITY : 100,
               distance = uniform(1, 50);
        mvp_mat4 view, projection;
        OK(mvp_mat4_view(eye, gaze, random_direction(), c, &view, NULL));
        OK(mvp_mat4_perspective(uniform(0.2, 2.5), 1.5, near, far, c, &projection, NULL));
        mvp_mat4 matrix = mvp_mat4_mul(projection, view);
        mvp_vec3 ahead = mvp_vec3_add(eye, mvp_vec3_scale(gaze, distance)),
                 point = mvp_vec3_add(ahead, random_vec3(0.3));
        assert_true(mvp_vec3_to_window(ahead, matrix, size, c, &window));
        ALL_NEAR(window, V3(350, 350, (1 / near - 1 / distance) / (1 / near - 1 / far)), 1e-9);
        assert_true(mvp_vec3_to_window(point, matrix, size, c, &window));
        OK(mvp_vec3_from_window(window, matrix, size, c, &back, NULL));
        ALL_NEAR(back, point, 1e-9);
        assert_false(mvp_vec3_to_window(mvp_vec3_sub(eye, gaze), matrix, size, c, &window));
    }
}

TEST(a_view_is_rigid_even_when_up_is_nearly_the_gaze) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 gaze = random_direction(), side;
        OK(mvp_vec3_perpendicular(gaze, &side, NULL));
        mvp_mat4 view;
        OK(mvp_mat4_view(V3(1, 2, 3), gaze,
                         mvp_vec3_add(gaze, mvp_vec3_scale(side, pow(10, uniform(-13, 1)))), OPENGL,
                         &view, NULL));
        assert_rotation(mvp_mat3_from_mat4(view));
        ALL_NEAR(mvp_mat4_transform_direction(view, gaze), V3(0, 0, -1), 1e-15);
        assert_true(mvp_mat4_transform_direction(view, side).y > 0.99);
    }
}

TEST(intrinsics_follow_the_pinhole_equations) {
    mvp_intrinsics k = {.fx = 500,
                        .fy = 480,
                        .cx = 300.25,
                        .cy = 251,
                        .width = 640,
                        .height = 480,
                        .near = 0.1,
                        .far = 10};
    mvp_mat4 projection;
    mvp_vec3 window;
    OK(mvp_mat4_intrinsics(k, OPENGL, &projection, NULL));
    // OpenCV's camera has the point at (0.3, -0.2, 2).
    assert_true(
        mvp_vec3_to_window(V3(0.3, 0.2, -2), projection, mvp_vec2_make(640, 480), OPENGL, &window));
    NEAR(window.x - 0.5, 500 * 0.3 / 2 + 300.25, 1e-12);
    NEAR(480 - window.y - 0.5, 480 * -0.2 / 2 + 251, 1e-12);
}

TEST(converting_a_projection_gives_the_other_conventions_own) {
    for (int i = 0; i < CONVENTIONS * CONVENTIONS; i++) {
        mvp_convention from = convention_number(i), to = convention_number(i / CONVENTIONS);
        mvp_mat4 a, b;
        OK(mvp_mat4_perspective(1, 1.5, 0.5, 20, from, &a, NULL));
        OK(mvp_mat4_perspective(1, 1.5, 0.5, 20, to, &b, NULL));
        ALL_NEAR(mvp_mat4_convert_projection(a, from, to), b, 1e-15);
    }
}

TEST(degenerate_cameras_are_refused) {
    mvp_mat4 m;
    REFUSED(mvp_mat4_view(V3(0, 0, 0), V3(0, -2, 0), V3(0, 1, 0), OPENGL, &m, &error),
            "parallel to up");
    REFUSED(mvp_mat4_look_at(V3(1, 1, 1), V3(1, 1, 1), V3(0, 1, 0), OPENGL, &m, &error),
            "at the target");
    REFUSED(mvp_mat4_perspective(1, 1, 0, 10, OPENGL, &m, &error), "near is 0");
    REFUSED(mvp_mat4_perspective(1, 1, 5, 5, OPENGL, &m, &error), "equal");
    REFUSED(mvp_mat4_perspective(1, 1, -0.1, -50, OPENGL, &m, &error), "behind the camera");
    REFUSED(mvp_mat4_perspective(1, 1, 50, 0.1, GAMES101, &m, &error), "behind the camera");
    REFUSED(mvp_mat4_perspective(45, 1, 1, 2, OPENGL, &m, &error), "math.rad(45)");
    REFUSED(mvp_mat4_ortho((mvp_extents){1, 1, 0, 1, 0, 1}, OPENGL, &m, &error), "no width");
    REFUSED(mvp_mat4_ortho((mvp_extents){0, 1, 0, 1, 0, INFINITY}, OPENGL, &m, &error),
            "finite far");
}

RUN(T(the_games101_matrices_are_the_courses), T(the_squish_moves_the_middle_towards_the_far_plane),
    T(exercise_1_has_its_apex_up), T(each_convention_puts_its_planes_where_it_says),
    T(unproject_undoes_project_in_every_convention),
    T(a_view_is_rigid_even_when_up_is_nearly_the_gaze), T(intrinsics_follow_the_pinhole_equations),
    T(converting_a_projection_gives_the_other_conventions_own), T(degenerate_cameras_are_refused))
