#include "support.h"

static mvp_ray ray_through(mvp_vec3 origin, mvp_vec3 point) {
    mvp_ray ray;
    OK(mvp_ray_make(origin, mvp_vec3_sub(point, origin), &ray, NULL));
    return ray;
}

TEST(a_ray_hits_a_triangle_of_either_winding_and_never_behind) {
    for (int i = 0; i < TRIALS; i++) {
        double size = pow(10, uniform(-150, 150)), distance;
        mvp_vec3 corners[3], weights, origin = random_vec3(size), point = {{0, 0, 0}},
                                      shares = {{0.2, 0.3, 0.5}};
        for (int k = 0; k < 3; k++) {
            corners[k] = random_vec3(size);
            point = mvp_vec3_add(point, mvp_vec3_scale(corners[k], shares.e[k]));
        }
        mvp_ray ray = ray_through(origin, point);
        assert_true(mvp_ray_hit_triangle(ray, corners, &distance, &weights));
        NEAR(distance / size, mvp_vec3_distance(origin, point) / size, 1e-9);
        ALL_NEAR(weights, shares, 1e-9);
        assert_true(mvp_ray_hit_triangle(ray, (mvp_vec3[]){corners[2], corners[1], corners[0]},
                                         &distance, &weights));
        ray.direction = mvp_vec3_scale(ray.direction, -1);
        assert_false(mvp_ray_hit_triangle(ray, corners, &distance, &weights));
    }
}

TEST(no_ray_slips_out_of_a_closed_mesh) {
    mvp_mesh *ball;
    OK(mvp_mesh_sphere(1, 24, 12, &ball, NULL));
    for (size_t i = 0; i < 10 * mvp_mesh_vertex_count(ball); i++) {
        mvp_vec3 vertex = mvp_mesh_vertex(ball, i / 10).position, origin = random_vec3(0.3);
        mvp_mesh_hit hit;
        assert_true(mvp_ray_hit_mesh(ray_through(origin, vertex), ball, mvp_mat4_identity(), &hit));
        NEAR(hit.distance, mvp_vec3_distance(origin, vertex), 1e-12);
    }
    mvp_mesh_release(ball);
}

TEST(spheres_boxes_and_planes_are_hit_ahead_only) {
    const mvp_box box = {{{-1, -1, -1}}, {{1, 1, 1}}};
    const struct { double start, distance; } cases[] = {{5, 4}, {0, 1}, {-1.5, NAN}};
    double t;
    for (int i = 0; i < 3; i++) {
        mvp_ray ray = {V3(0, 0, cases[i].start), V3(0, 0, -1)};
        bool hits = !isnan(cases[i].distance);
        assert_true(mvp_ray_hit_sphere(ray, V3(0, 0, 0), 1, &t) ? t == cases[i].distance : !hits);
        assert_true(mvp_ray_hit_box(ray, box, &t) ? t == cases[i].distance : !hits);
        assert_true(mvp_ray_hit_plane(ray, V3(0, 0, -1), V3(0, 0, 3), &t) ? t == cases[i].start + 1
                                                                          : !hits);
    }
    assert_false(mvp_ray_hit_box((mvp_ray){V3(2, 0, 5), V3(0, 0, -1)}, box, &t));
    assert_false(
        mvp_ray_hit_plane((mvp_ray){V3(0, 1, 0), V3(1, 0, 0)}, V3(0, 0, 0), V3(0, 1, 0), &t));
}

TEST(a_small_far_sphere_is_hit_where_it_is) {
    double t;
    assert_true(mvp_ray_hit_sphere((mvp_ray){V3(0, 0.6, 0), V3(1, 0, 0)}, V3(1e9, 0, 0), 1, &t));
    NEAR(t, 1e9 - 0.8, 1e-6);
    assert_false(mvp_ray_hit_sphere((mvp_ray){V3(0, 1.001, 0), V3(1, 0, 0)}, V3(1e9, 0, 0), 1, &t));
}

TEST(the_ray_of_a_pixel_projects_back_onto_it) {
    const mvp_vec2 size = {{640, 480}};
    for (int i = 0; i < 3 * CONVENTIONS; i++) {
        mvp_convention c = convention_number(i);
        mvp_mat4 view, projection;
        OK(mvp_mat4_look_at(random_vec3(9), V3(0, 0, 0), V3(0, 1, 0), c, &view, NULL));
        OK((i < CONVENTIONS ? mvp_mat4_ortho : mvp_mat4_frustum)(
            (mvp_extents){-1, 2, -1, 1, 1, i < 2 * CONVENTIONS ? 50 : INFINITY}, c, &projection,
            NULL));
        mvp_mat4 matrix = mvp_mat4_mul(projection, view);
        mvp_ray ray;
        mvp_vec3 window;
        OK(mvp_ray_from_pixel(mvp_vec2_make(10, 20), matrix, size, c, &ray, NULL));
        assert_true(mvp_vec3_to_window(ray.origin, matrix, size, c, &window));
        ALL_NEAR(window, V3(10.5, 459.5, 0), 1e-10);
        assert_true(mvp_vec3_to_window(mvp_ray_at(ray, 7), matrix, size, c, &window));
        ALL_NEAR(mvp_vec2_make(10.5, 459.5), window, 1e-10);
        assert_true(window.z > 0);
    }
}

// A right angle of view, from 1 to `far`.
static mvp_volume pyramid(mvp_convention c, double far) {
    mvp_mat4 projection;
    mvp_volume volume;
    OK(mvp_mat4_perspective(MVP_PI / 2, 1, 1, far, c, &projection, NULL));
    OK(mvp_volume_from_mat4(
        mvp_mat4_mul(projection, mvp_mat4_scale(V3(1, 1, c.left_handed ? -1 : 1))), c, &volume,
        NULL));
    return volume;
}

TEST(a_frustum_has_the_same_shape_in_every_convention) {
    for (int i = 0; i < CONVENTIONS; i++) {
        mvp_volume volume = pyramid(convention_number(i), 10);
        mvp_vec3 corners[8];
        OK(mvp_volume_corners(&volume, corners, NULL));
        ALL_NEAR(corners[0], V3(-1, -1, -1), 1e-13);
        ALL_NEAR(corners[6], V3(-10, 10, -10), 1e-13);
        ALL_NEAR(volume.planes[3], mvp_vec4_make(0, -sqrt(0.5), -sqrt(0.5), 0), 1e-15);
        ALL_NEAR(volume.planes[5], mvp_vec4_make(0, 0, 1, 10), 1e-13);
        assert_true(mvp_volume_contains(&volume, V3(4.9, 0, -5)));
        assert_false(mvp_volume_contains(&volume, V3(5.1, 0, -5)));
    }
}

TEST(shapes_just_off_a_corner_are_outside) {
    mvp_volume volume = pyramid(OPENGL, 10), endless = pyramid(OPENGL, INFINITY);
    // 3 from the corner (10, 10, -10), but within 2 of every plane.
    assert_int_equal(mvp_volume_classify_sphere(&volume, V3(12, 12, -11), 2.99), MVP_OUTSIDE);
    assert_int_equal(mvp_volume_classify_sphere(&volume, V3(12, 12, -11), 3.01), MVP_CROSSING);
    assert_int_equal(mvp_volume_classify_sphere(&volume, V3(0, 0, -5), 1), MVP_INSIDE);
    assert_int_equal(mvp_volume_classify_sphere(&endless, V3(0, 0, -1e9), 1e6), MVP_INSIDE);
    assert_int_equal(mvp_volume_classify_box(&volume, (mvp_box){{{10.1, -1, -20}}, {{12, 1, -5}}}),
                     MVP_OUTSIDE);
    assert_int_equal(mvp_volume_classify_box(&endless, (mvp_box){{{10.1, -1, -20}}, {{12, 1, -5}}}),
                     MVP_CROSSING);
    assert_int_equal(mvp_volume_classify_box(&volume, (mvp_box){{{-1, -1, -6}}, {{1, 1, -5}}}),
                     MVP_INSIDE);
    assert_int_equal(mvp_volume_classify_box(&volume, (mvp_box){{{-99, -99, -99}}, {{99, 99, 99}}}),
                     MVP_CROSSING);
}

// A box meets this pyramid when its deepest allowed slice reaches the box in x and in y.
TEST(boxes_are_classified_exactly) {
    for (int i = 0; i < 10 * TRIALS; i++) {
        double far = i % 2 ? 10 : INFINITY;
        mvp_volume volume = pyramid(OPENGL, far);
        mvp_vec3 a = random_vec3(16), b = random_vec3(16);
        mvp_box box = {mvp_vec3_min(a, b), mvp_vec3_max(a, b)};
        double deepest = fmin(-box.min.z, far),
               aside = fmax(fmax(box.min.x, -box.max.x), fmax(box.min.y, -box.max.y));
        bool meets = deepest >= fmax(1, -box.max.z) && aside <= deepest;
        assert_int_equal(mvp_volume_classify_box(&volume, box) != MVP_OUTSIDE, meets);
    }
}

TEST(a_transformed_box_is_the_box_of_its_corners) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_mat4 m = mvp_mat4_about(mvp_mat4_from_mat3(random_rotation()), V3(1, 2, 3));
        mvp_box box = {{{-1, 0, 2}}, {{3, 1, 4}}}, expected = mvp_box_empty(), moved;
        for (int k = 0; k < 8; k++)
            expected =
                mvp_box_include(expected, mvp_vec3_from_vec4(mvp_mat4_mul_vec4(
                                              m, mvp_vec4_from_vec3(mvp_box_corner(box, k), 1))));
        OK(mvp_box_transform(box, m, &moved, NULL));
        ALL_NEAR(moved.min, expected.min, 1e-14);
        ALL_NEAR(moved.max, expected.max, 1e-14);
    }
}

RUN(T(a_ray_hits_a_triangle_of_either_winding_and_never_behind),
    T(no_ray_slips_out_of_a_closed_mesh), T(spheres_boxes_and_planes_are_hit_ahead_only),
    T(a_small_far_sphere_is_hit_where_it_is), T(the_ray_of_a_pixel_projects_back_onto_it),
    T(a_frustum_has_the_same_shape_in_every_convention), T(shapes_just_off_a_corner_are_outside),
    T(boxes_are_classified_exactly), T(a_transformed_box_is_the_box_of_its_corners))
