// A lit cube, with libmvp alone.
//
//   cc cube.c $(pkg-config --cflags --libs mvp) -o cube && ./cube
#include <mvp/mvp.h>

#include <stdio.h>

int main(void) {
    const mvp_convention opengl = {MVP_CLIP_OPENGL, false, false};
    const mvp_vec3 eye = {{2, 1.6, 2.6}}, target = {{0, 0, 0}}, up = {{0, 1, 0}};
    mvp_material material = mvp_material_default();
    material.color = (mvp_color){0.88, 0.48, 0.37, 1};

    mvp_mat4 view, projection;
    mvp_mesh *cube = NULL;
    mvp_canvas *canvas = NULL;
    mvp_image *image = NULL;
    mvp_error error;
    // MVP_OK is 0, so the first failure ends the chain.
    bool failed =
        mvp_mat4_look_at(eye, target, up, opengl, &view, &error) ||
        mvp_mat4_perspective(MVP_PI / 5, 4.0 / 3, 0.1, 100, opengl, &projection, &error) ||
        mvp_mesh_cube(mvp_vec3_make(1, 1, 1), &cube, &error) ||
        mvp_canvas_new(640, 480, (mvp_canvas_options){.samples = 4}, &canvas, &error) ||
        mvp_canvas_set_camera(canvas, view, projection, opengl, &error) ||
        mvp_canvas_draw(canvas, cube, (mvp_draw_options){.material = &material}, &error) ||
        mvp_canvas_image(canvas, &image, &error) || mvp_image_save(image, "cube.png", &error);
    if (failed)
        fprintf(stderr, "cube: %s\n", error.message);

    mvp_image_release(image);
    mvp_canvas_free(canvas);
    mvp_mesh_release(cube);
    return failed;
}
