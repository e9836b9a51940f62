// One crowded scene that goes through every path of the pipeline, for checking that the bytes never
// change. It is built from exactly rounded arithmetic and fixed seeds.
#ifndef MVP_TESTS_UNIT_GALLERY_H
#define MVP_TESTS_UNIT_GALLERY_H

#include "mvp/canvas.h"

typedef struct {
    mvp_mesh *ball, *ring, *floor, *shards, *wires;
    mvp_image *stripes, *holes;
} gallery;

// These return false on any failure of the core.
bool gallery_open(gallery *g);
void gallery_close(gallery *g);

// Draws the scene as it is at `frame`. With `in_steps`, the canvas is finished along the way.
bool gallery_draw(const gallery *g, mvp_canvas *canvas, int frame, bool in_steps);

// A hash of the picture, the maps and the statistics, or 0 on a failure.
uint64_t gallery_digest(const gallery *g, mvp_canvas_options options, bool in_steps);

#endif
