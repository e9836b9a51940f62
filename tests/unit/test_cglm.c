// cglm as an outside oracle, wherever it has the same function. It works in floats.
#define CGLM_CLIPSPACE_INCLUDE_ALL
#include <cglm/cglm.h>

#include "support.h"

#define FLOATS(v) ((vec3){(float)(v).x, (float)(v).y, (float)(v).z})
#define SAME_MATRIX(ours, theirs)                                                                  \
    ALL_NEAR(ours, mvp_mat4_from_floats((const float *)(theirs)), 2e-4)
#define SAME_VECTOR(ours, theirs) ALL_NEAR(ours, V3((theirs)[0], (theirs)[1], (theirs)[2]), 2e-4)

static void assert_same_rotation(mvp_quat ours, const versor theirs) {
    NEAR(fabs(mvp_vec4_dot(ours.vector, mvp_vec4_make(theirs[0], theirs[1], theirs[2], theirs[3]))),
         1, 1e-5);
}

TEST(transforms) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 axis = random_vec3(3), pivot = random_vec3(3), angles = random_vec3(3), turned;
        mvp_mat4 ours, inverse;
        mat4 theirs, other;
        OK(mvp_mat4_rotate(axis, angles.x, &ours, NULL));
        ours = mvp_mat4_about(ours, pivot);
        glm_rotate_atm(theirs, FLOATS(pivot), (float)angles.x, FLOATS(axis));
        SAME_MATRIX(ours, theirs);

        ours = mvp_mat4_mul(mvp_mat4_mul(ours, mvp_mat4_translate(axis)),
                            mvp_mat4_scale(V3(2, 3, 0.5)));
        glm_translate(theirs, FLOATS(axis));
        glm_scale(theirs, (vec3){2, 3, 0.5F});
        SAME_MATRIX(ours, theirs);
        NEAR(mvp_mat4_determinant(ours), glm_mat4_det(theirs), 1e-4);
        OK(mvp_mat4_inverse(ours, &inverse, NULL));
        glm_mat4_inv(theirs, other);
        SAME_MATRIX(inverse, other);

        vec3 result, box[2] = {{-1, 0, 1}, {1, 2, 3}}, moved_box[2];
        OK(mvp_mat4_transform_point(ours, pivot, &turned, NULL));
        glm_mat4_mulv3(theirs, FLOATS(pivot), 1, result);
        SAME_VECTOR(turned, result);
        mvp_box moved;
        OK(mvp_box_transform((mvp_box){{{-1, 0, 1}}, {{1, 2, 3}}}, ours, &moved, NULL));
        glm_aabb_transform(box, theirs, moved_box);
        SAME_VECTOR(moved.min, moved_box[0]);
        SAME_VECTOR(moved.max, moved_box[1]);

        mvp_trs parts;
        vec4 translation;
        OK(mvp_mat4_to_trs(ours, &parts, NULL));
        glm_decompose(theirs, translation, other, result);
        SAME_VECTOR(parts.translation, translation);
        SAME_VECTOR(parts.scale, result);

        glm_euler_xyz(FLOATS(angles), theirs);
        SAME_MATRIX(mvp_mat4_from_mat3(mvp_mat3_from_euler(angles, XYZ)), theirs);
    }
}

TEST(quaternions) {
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 axis = random_direction(), other = random_direction(), turned;
        double angle = uniform(0.1, 3), t = uniform(0, 1);
        mvp_quat a, b, blend;
        versor their_a, their_b, result;
        OK(mvp_quat_from_axis_angle(axis, angle, &a, NULL));
        glm_quatv(their_a, (float)angle, FLOATS(axis));
        assert_same_rotation(a, their_a);
        if (fabs(mvp_vec3_dot(axis, other)) > 0.99) // where cglm takes a shortcut
            continue;
        OK(mvp_quat_between(axis, other, &b, NULL));
        glm_quat_from_vecs(FLOATS(axis), FLOATS(other), their_b);
        assert_same_rotation(b, their_b);
        glm_quat_mul(their_a, their_b, result);
        assert_same_rotation(mvp_quat_mul(a, b), result);
        OK(mvp_quat_slerp(a, b, t, &blend, NULL));
        glm_quat_slerp(their_a, their_b, (float)t, result);
        assert_same_rotation(blend, result);

        vec3 vector;
        OK(mvp_quat_rotate(a, other, &turned, NULL));
        glm_quat_rotatev(their_a, FLOATS(other), vector);
        SAME_VECTOR(turned, vector);
        mat4 theirs;
        mvp_mat3 ours;
        OK(mvp_quat_to_mat3(a, &ours, NULL));
        glm_quat_mat4(their_a, theirs);
        SAME_MATRIX(mvp_mat4_from_mat3(ours), theirs);
        glm_mat4_quat(theirs, result);
        assert_same_rotation(mvp_quat_from_mat3(ours), result);
        OK(mvp_vec3_angle(axis, other, &angle, NULL));
        NEAR(angle, glm_vec3_angle(FLOATS(axis), FLOATS(other)), 1e-5);
    }
}

TEST(cameras_in_both_hands_and_both_depth_ranges) {
    typedef void (*box_maker)(float, float, float, float, float, float, mat4);
    static const struct {
        mvp_convention convention;
        void (*perspective)(float, float, float, float, mat4);
        box_maker ortho;
        void (*look_at)(vec3, vec3, vec3, mat4);
    } kinds[] = {
        {{MVP_CLIP_OPENGL, false, false}, glm_perspective_rh_no, glm_ortho_rh_no, glm_lookat_rh},
        {{MVP_CLIP_OPENGL, false, true}, glm_perspective_lh_no, glm_ortho_lh_no, glm_lookat_lh},
        {{MVP_CLIP_DIRECT3D, false, false}, glm_perspective_rh_zo, NULL, glm_lookat_rh},
        {{MVP_CLIP_DIRECT3D, false, true}, glm_perspective_lh_zo, glm_ortho_lh_zo, glm_lookat_lh}};
    for (int i = 0; i < TRIALS; i++) {
        mvp_convention c = kinds[i % 4].convention;
        float fovy = (float)uniform(0.3, 2.5), near = (float)uniform(0.1, 2),
              far = (float)uniform(5, 100);
        mvp_vec3 eye = random_vec3(9);
        mvp_mat4 ours;
        mat4 theirs;
        OK(mvp_mat4_perspective(fovy, 1.5, near, far, c, &ours, NULL));
        kinds[i % 4].perspective(fovy, 1.5F, near, far, theirs);
        SAME_MATRIX(ours, theirs);
        OK(mvp_mat4_look_at(eye, V3(0, 1, 0), V3(0, 1, 0), c, &ours, NULL));
        kinds[i % 4].look_at(FLOATS(eye), (vec3){0, 1, 0}, (vec3){0, 1, 0}, theirs);
        SAME_MATRIX(ours, theirs);
        if (kinds[i % 4].ortho) {
            OK(mvp_mat4_ortho((mvp_extents){-1, 2, -3, 4, near, far}, c, &ours, NULL));
            kinds[i % 4].ortho(-1, 2, -3, 4, near, far, theirs);
            SAME_MATRIX(ours, theirs);
        }
    }
}

TEST(projection_planes_and_rays) {
    mvp_mat4 ours;
    mat4 theirs;
    mvp_volume volume;
    vec4 planes[6];
    OK(mvp_mat4_frustum((mvp_extents){-1, 2, -3, 4, 1, 20}, OPENGL, &ours, NULL));
    glm_frustum(-1, 2, -3, 4, 1, 20, theirs);
    SAME_MATRIX(ours, theirs);
    OK(mvp_volume_from_mat4(ours, OPENGL, &volume, NULL));
    glm_frustum_planes(theirs, planes);
    for (int i = 0; i < 6; i++)
        ALL_NEAR(volume.planes[i],
                 mvp_vec4_make(planes[i][0], planes[i][1], planes[i][2], planes[i][3]), 1e-4);
    for (int i = 0; i < TRIALS; i++) {
        mvp_vec3 point = mvp_vec3_add(random_vec3(2), V3(0, 0, -5)), window, weights, corners[3];
        vec3 result;
        assert_true(mvp_vec3_to_window(point, ours, mvp_vec2_make(64, 48), OPENGL, &window));
        glm_project(FLOATS(point), theirs, (vec4){0, 0, 64, 48}, result);
        SAME_VECTOR(window, result);

        for (int k = 0; k < 3; k++)
            corners[k] = random_vec3(3);
        mvp_ray ray = {point, V3(0, 0, 1)};
        double distance;
        float their_distance = 0;
        bool hit = mvp_ray_hit_triangle(ray, corners, &distance, &weights);
        assert_int_equal(hit,
                         glm_ray_triangle(FLOATS(point), (vec3){0, 0, 1}, FLOATS(corners[0]),
                                          FLOATS(corners[1]), FLOATS(corners[2]), &their_distance));
        if (hit)
            NEAR(distance, their_distance, 1e-3);
    }
}

RUN(T(transforms), T(quaternions), T(cameras_in_both_hands_and_both_depth_ranges),
    T(projection_planes_and_rays))
