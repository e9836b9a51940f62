// The part of space that a camera sees: a frustum, or a box for an orthographic camera.
#ifndef MVP_VOLUME_H
#define MVP_VOLUME_H

#include "mvp/box.h"
#include "mvp/convention.h"

MVP_BEGIN_API

typedef struct {
    // Left, right, bottom, top, near and far. plane . (p, 1) is the distance of p from the plane,
    // positive on the inside. An infinite far plane is (0, 0, 0, 1).
    mvp_vec4 planes[6];
    // Homogeneous: w is 0 at an infinite far plane. Bits 0, 1 and 2 of the index choose right, top
    // and far.
    mvp_vec4 corners[8];
} mvp_volume;

// `matrix` is projection times view.
mvp_status mvp_volume_from_mat4(mvp_mat4 matrix, mvp_convention convention, mvp_volume *volume,
                                mvp_error *error);

// Fails when the far plane is infinite.
mvp_status mvp_volume_corners(const mvp_volume *volume, mvp_vec3 corners[8], mvp_error *error);

typedef enum { MVP_OUTSIDE, MVP_CROSSING, MVP_INSIDE } mvp_overlap;

// All three are exact: a shape that lies just off an edge or a corner is outside.
bool mvp_volume_contains(const mvp_volume *volume, mvp_vec3 point);
mvp_overlap mvp_volume_classify_sphere(const mvp_volume *volume, mvp_vec3 center, double radius);
mvp_overlap mvp_volume_classify_box(const mvp_volume *volume, mvp_box box);

MVP_END_API

#endif
