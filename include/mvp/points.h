// Many points in one packed array, worked on by the vector kernels.
#ifndef MVP_POINTS_H
#define MVP_POINTS_H

#include "mvp/box.h"
#include "mvp/convention.h"

#include <stddef.h>

MVP_BEGIN_API

typedef struct mvp_points mvp_points;

typedef enum { MVP_FLOAT32, MVP_FLOAT64 } mvp_precision;

// From x, y, z triples in the machine's byte order, at any alignment. All must be finite.
mvp_status mvp_points_unpack(const void *triples, size_t count, mvp_precision precision,
                             mvp_points **points, mvp_error *error);

// Writes 3 numbers a point. Fails when one is too large for the precision.
mvp_status mvp_points_pack(const mvp_points *points, mvp_precision precision, void *triples,
                           mvp_error *error);

void mvp_points_free(mvp_points *points);
size_t mvp_points_count(const mvp_points *points);
mvp_vec3 mvp_points_get(const mvp_points *points, size_t index);
mvp_box mvp_points_bounds(const mvp_points *points);

// mvp_mat4_transform_point for each point, to the same bits.
mvp_status mvp_points_transform(const mvp_points *points, mvp_mat4 m, mvp_points **moved,
                                mvp_error *error);

// mvp_vec3_to_window for each point. One behind the camera becomes (0, 0, -1), and is marked in
// `behind`, which has room for one flag a point, or is NULL.
mvp_status mvp_points_project(const mvp_points *points, mvp_mat4 matrix, mvp_vec2 size,
                              mvp_convention convention, mvp_points **window, bool *behind,
                              mvp_error *error);

MVP_END_API

#endif
