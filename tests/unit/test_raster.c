#include "support.h"

static mvp_mesh *triangles(const double *positions, size_t count) {
    mvp_mesh *mesh;
    OK(mvp_mesh_new(&(mvp_mesh_data){.vertex_count = 3 * count, .positions = positions}, &mesh,
                    NULL));
    return mesh;
}

static void draw_unlit(mvp_canvas *canvas, mvp_mesh *mesh, mvp_color color) {
    mvp_material material = mvp_material_default();
    material.shading = MVP_SHADING_UNLIT;
    material.color = color;
    OK(mvp_canvas_draw(canvas, mesh, (mvp_draw_options){.material = &material}, NULL));
    mvp_mesh_release(mesh);
}

// World x and y are pixels, from the top left.
static mvp_canvas *pixel_canvas(int width, int height, int samples) {
    mvp_canvas *canvas;
    mvp_mat4 projection;
    OK(mvp_canvas_new(width, height, (mvp_canvas_options){.samples = samples}, &canvas, NULL));
    OK(mvp_mat4_ortho((mvp_extents){0, width, height, 0, -1, 1}, OPENGL, &projection, NULL));
    OK(mvp_canvas_set_camera(canvas, mvp_mat4_identity(), projection, OPENGL, NULL));
    return canvas;
}

static int count_color(mvp_canvas *canvas, int red, int green, int blue) {
    mvp_image *image;
    OK(mvp_canvas_image(canvas, &image, NULL));
    int count = 0;
    const uint8_t *pixel = mvp_image_pixels(image);
    for (int i = mvp_image_width(image) * mvp_image_height(image); i > 0; i--, pixel += 4)
        count += pixel[0] == red && pixel[1] == green && pixel[2] == blue;
    mvp_image_release(image);
    return count;
}

static mvp_mesh *jittered_grid(int cells, double low, double high, double snap) {
    int side = cells + 1;
    double step = (high - low) / cells,
           *positions = calloc((size_t)side * (size_t)side, 3 * sizeof(double));
    uint32_t *indices = calloc((size_t)cells * (size_t)cells, 6 * sizeof(uint32_t)),
             *next = indices;
    for (int i = 0; i < side * side; i++) {
        for (int axis = 0; axis < 2; axis++) {
            int place = axis ? i / side : i % side;
            double at = low + step * (place + (place % cells ? uniform(-0.2, 0.2) : 0));
            positions[3 * i + axis] = snap > 0 ? round(at / snap) * snap : at;
        }
        if (i % side < cells && i / side < cells) {
            uint32_t a = (uint32_t)i, b = a + 1, c = a + (uint32_t)side, d = c + 1;
            memcpy(next,
                   uniform(0, 1) < 0.5 ? (uint32_t[]){a, b, d, a, c, d}
                                       : (uint32_t[]){a, b, c, b, d, c},
                   6 * sizeof *next);
            next += 6;
        }
    }
    mvp_mesh *mesh;
    mvp_mesh_data data = {.vertex_count = (size_t)side * (size_t)side, .positions = positions};
    data.indices[MVP_TRIANGLES] = indices;
    data.index_count[MVP_TRIANGLES] = (size_t)(next - indices);
    OK(mvp_mesh_new(&data, &mesh, NULL));
    free(positions);
    free(indices);
    return mesh;
}

// White of alpha 0.4 over black is 0.4 in linear light, the byte 170. A second layer, or a gap,
// shows.
TEST(a_jittered_grid_covers_each_sample_exactly_once) {
    const struct {
        int cells;
        double low, high, snap;
    } grids[] = {{150, 0, 200, 0}, {40, 0, 200, 0.5},     {40, 0, 200, 0.125}, {3, 0, 200, 0.5},
                 {5, -90, 290, 0}, {4, -30000, 30000, 0}, {2, -1e7, 1e7, 0}};
    for (size_t i = 0; i < 2 * sizeof grids / sizeof *grids; i++) {
        mvp_canvas *canvas = pixel_canvas(200, 131, i % 2 ? 4 : 1);
        draw_unlit(canvas,
                   jittered_grid(grids[i / 2].cells, grids[i / 2].low, grids[i / 2].high,
                                 grids[i / 2].snap),
                   (mvp_color){1, 1, 1, 0.4});
        assert_int_equal(count_color(canvas, 170, 170, 170), 200 * 131);
        mvp_canvas_free(canvas);
    }
}

TEST(a_grid_through_the_near_plane_has_no_seams) {
    for (int trial = 0; trial < 40; trial++) {
        mvp_canvas *canvas = pixel_canvas(160, 120, trial % 2 ? 4 : 1);
        mvp_mat4 view, projection;
        mvp_vec3 eye = V3(uniform(-1, 1), 0.3, 0.2);
        OK(mvp_mat4_view(eye, V3(0.7, uniform(-0.3, 0.3), -1), V3(0, 0, 1), OPENGL, &view, NULL));
        OK(mvp_mat4_perspective(1, 4.0 / 3, 0.05, 1000, OPENGL, &projection, NULL));
        OK(mvp_canvas_set_camera(canvas, view, projection, OPENGL, NULL));
        draw_unlit(canvas, jittered_grid(8 + 5 * trial, -20, 20, 0), (mvp_color){1, 1, 1, 0.4});
        assert_int_equal(count_color(canvas, 170, 170, 170), 160 * 120);
        mvp_canvas_free(canvas);
    }
}

TEST(an_edge_through_pixel_centres_belongs_to_the_top_and_the_left) {
    mvp_canvas *canvas = pixel_canvas(8, 8, 1);
    draw_unlit(canvas,
               triangles((double[]){1.5, 2.5, 0, 5.5, 2.5, 0, 5.5, 4.5, 0, 1.5, 2.5, 0, 5.5, 4.5, 0,
                                    1.5, 4.5, 0},
                         2),
               (mvp_color){1, 1, 1, 1});
    for (int i = 0; i < 64; i++) {
        mvp_surface surface;
        OK(mvp_canvas_pick(canvas, i % 8, i / 8, &surface, NULL));
        assert_int_equal(surface.triangle >= 0,
                         i % 8 >= 1 && i % 8 <= 4 && i / 8 >= 2 && i / 8 <= 3);
    }
    mvp_canvas_free(canvas);
}

TEST(exercise_2_has_green_in_front_in_every_convention) {
    int first_green = 0, first_blue = 0;
    for (int number = 0; number < 2 * CONVENTIONS; number++) {
        mvp_convention c = convention_number(number + 1);
        mvp_canvas *canvas = pixel_canvas(700, 700, 1);
        mvp_mat4 projection, view = mvp_mat4_mul(mvp_mat4_scale(V3(1, 1, c.left_handed ? -1 : 1)),
                                                 mvp_mat4_translate(V3(0, 0, -5)));
        OK(mvp_mat4_perspective(DEGREES(45), 1, 0.1, number < CONVENTIONS ? 50 : INFINITY, c,
                                &projection, NULL));
        OK(mvp_canvas_set_camera(canvas, view, projection, c, NULL));
        draw_unlit(canvas, triangles((double[]){2, 0, -2, 0, 2, -2, -2, 0, -2}, 1),
                   (mvp_color){217 / 255.0, 238 / 255.0, 185 / 255.0, 1});
        draw_unlit(canvas, triangles((double[]){3.5, -1, -5, 2.5, 1.5, -5, -1, 0.5, -5}, 1),
                   (mvp_color){185 / 255.0, 217 / 255.0, 238 / 255.0, 1});
        int green = count_color(canvas, 217, 238, 185), blue = count_color(canvas, 185, 217, 238);
        assert_in_range(green, 58322 - 5, 58322 + 5);
        assert_in_range(blue, 15651 - 5, 15651 + 5);
        first_green = number ? first_green : green;
        first_blue = number ? first_blue : blue;
        assert_true(green == first_green && blue == first_blue);
        mvp_canvas_free(canvas);
    }
}

TEST(the_widest_canvas_is_covered_up_to_a_long_edge) {
    mvp_canvas *canvas = pixel_canvas(MVP_MAX_SIDE, 4, 1);
    // The edge y = x / 4096 passes pixel centres at x = 2048, 6144, 10240 and 14336.
    draw_unlit(canvas, triangles((double[]){-4096, -1, 0, 20480, 5, 0, 20480, -7000, 0}, 1),
               (mvp_color){1, 1, 1, 1});
    assert_int_equal(count_color(canvas, 255, 255, 255), 14336 + 10240 + 6144 + 2048);
    mvp_canvas_free(canvas);
}

TEST(every_byte_of_an_unlit_colour_comes_out_as_given) {
    for (int i = 0; i < 512; i++) {
        int value = i / 2;
        mvp_canvas *canvas = pixel_canvas(5, 3, i % 2 ? 4 : 1);
        draw_unlit(canvas, jittered_grid(3, 0, 5, 0),
                   (mvp_color){value / 255.0, (255 - value) / 255.0, 0, 1});
        assert_int_equal(count_color(canvas, value, 255 - value, 0), 15);
        mvp_canvas_free(canvas);
    }
}

TEST(bad_canvases_and_meshes_are_refused) {
    mvp_canvas *canvas;
    mvp_mesh *mesh;
    REFUSED(mvp_canvas_new(0, 1, (mvp_canvas_options){0}, &canvas, &error), "16384");
    REFUSED(mvp_canvas_new(1, 16385, (mvp_canvas_options){0}, &canvas, &error), "16384");
    REFUSED(mvp_canvas_new(1, 1, (mvp_canvas_options){.samples = 2}, &canvas, &error), "1 or 4");
    mvp_mesh_data data = {.vertex_count = 1,
                          .positions = (double[]){0, 0, 0},
                          .indices = {NULL, NULL, (uint32_t[]){0, 0, 1}},
                          .index_count = {0, 0, 3}};
    REFUSED(mvp_mesh_new(&data, &mesh, &error), "outside");
    data.positions = (double[]){0, NAN, 0};
    REFUSED(mvp_mesh_new(&data, &mesh, &error), "not finite");
}

RUN(T(a_jittered_grid_covers_each_sample_exactly_once),
    T(a_grid_through_the_near_plane_has_no_seams),
    T(an_edge_through_pixel_centres_belongs_to_the_top_and_the_left),
    T(exercise_2_has_green_in_front_in_every_convention),
    T(the_widest_canvas_is_covered_up_to_a_long_edge),
    T(every_byte_of_an_unlit_colour_comes_out_as_given), T(bad_canvases_and_meshes_are_refused))
