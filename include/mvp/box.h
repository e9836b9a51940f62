// Axis-aligned boxes.
#ifndef MVP_BOX_H
#define MVP_BOX_H

#include "mvp/mat.h"

MVP_BEGIN_API

typedef struct {
    mvp_vec3 min, max;
} mvp_box;

// The box that holds nothing, to grow from.
mvp_box mvp_box_empty(void);
bool mvp_box_is_empty(mvp_box box);
mvp_box mvp_box_include(mvp_box box, mvp_vec3 point);
mvp_box mvp_box_union(mvp_box a, mvp_box b);
mvp_vec3 mvp_box_center(mvp_box box);

// One of the eight corners. Bits 0, 1 and 2 of `index` choose the maximum of x, y and z.
mvp_vec3 mvp_box_corner(mvp_box box, int index);

// The box around the transformed box. Fails where a projection sends part of it to infinity.
mvp_status mvp_box_transform(mvp_box box, mvp_mat4 m, mvp_box *moved, mvp_error *error);

// The least (x) and greatest (y) value of plane . (p, 1) over the box.
mvp_vec2 mvp_box_range(mvp_box box, mvp_vec4 plane);

MVP_END_API

#endif
