// Rays, and what they hit. A hit is the distance from the origin, and is never negative. Surfaces
// are hit from either side, so a ray that starts inside a sphere or a box hits it on the way out.
#ifndef MVP_RAY_H
#define MVP_RAY_H

#include "mvp/box.h"
#include "mvp/convention.h"

MVP_BEGIN_API

typedef struct {
    mvp_vec3 origin;
    mvp_vec3 direction; // a unit vector
} mvp_ray;

mvp_status mvp_ray_make(mvp_vec3 origin, mvp_vec3 direction, mvp_ray *ray, mvp_error *error);

// The ray from the near plane through the centre of a pixel, counted from the top left. `matrix` is
// projection times view.
mvp_status mvp_ray_from_pixel(mvp_vec2 pixel, mvp_mat4 matrix, mvp_vec2 size,
                              mvp_convention convention, mvp_ray *ray, mvp_error *error);

mvp_vec3 mvp_ray_at(mvp_ray ray, double distance);

bool mvp_ray_hit_plane(mvp_ray ray, mvp_vec3 point, mvp_vec3 normal, double *distance);
bool mvp_ray_hit_sphere(mvp_ray ray, mvp_vec3 center, double radius, double *distance);
bool mvp_ray_hit_box(mvp_ray ray, mvp_box box, double *distance);

// Watertight: no ray slips between triangles that share an edge. `weights` are the barycentric
// coordinates of the hit.
bool mvp_ray_hit_triangle(mvp_ray ray, const mvp_vec3 corners[3], double *distance,
                          mvp_vec3 *weights);

MVP_END_API

#endif
