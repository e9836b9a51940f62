// The ways in which graphics APIs lay out clip space.
#ifndef MVP_CONVENTION_H
#define MVP_CONVENTION_H

#include "mvp/mat.h"

MVP_BEGIN_API

typedef enum {
    MVP_CLIP_OPENGL,   // y up; depth from -1 at the near plane to 1 at the far one
    MVP_CLIP_GAMES101, // y up; depth from 1 to -1; w is negative under a perspective
    MVP_CLIP_VULKAN,   // y down; depth from 0 to 1
    MVP_CLIP_DIRECT3D, // y up; depth from 0 to 1. Metal and WebGPU too
} mvp_clip;

// All zeros is OpenGL's.
typedef struct {
    mvp_clip clip;
    bool reversed_z;  // swaps the depths of the near and far planes
    bool left_handed; // the camera looks down +z rather than -z
} mvp_convention;

// The NDC depths of the near plane (x) and of the far plane (y).
mvp_vec2 mvp_convention_depth_range(mvp_convention convention);

// A projection, or any product that starts with one, rewritten for mvp's own clip space: y up, w
// positive in front of the camera, and depth from 1 at the near plane to 0 at the far one.
mvp_mat4 mvp_mat4_to_standard_clip(mvp_mat4 projection, mvp_convention from);

// The same projection under another convention. A change of handedness mirrors view space in z.
mvp_mat4 mvp_mat4_convert_projection(mvp_mat4 projection, mvp_convention from, mvp_convention to);

MVP_END_API

#endif
