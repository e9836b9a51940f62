// A value for every pixel of a canvas, never blended across an edge.
#ifndef MVP_MAP_H
#define MVP_MAP_H

#include "mvp/image.h"

MVP_BEGIN_API

typedef enum {
    MVP_MAP_DEPTH,  // one float
    MVP_MAP_NORMAL, // three floats
    MVP_MAP_ID,     // one int32_t
} mvp_map_kind;

typedef struct {
    mvp_map_kind kind;
    int width, height, channels;
    void *values; // top row first
} mvp_map;

void mvp_map_free(mvp_map *map);

// A picture to look at: depth from white (nearest) to dark grey, a normal n as (n + 1) / 2, and one
// colour for each id. Empty pixels are black.
mvp_status mvp_map_to_image(const mvp_map *map, mvp_image **image, mvp_error *error);

MVP_END_API

#endif
