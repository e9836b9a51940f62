// How a surface looks.
#ifndef MVP_MATERIAL_H
#define MVP_MATERIAL_H

#include "mvp/image.h"

#include <stdbool.h>

MVP_BEGIN_API

typedef enum {
    MVP_SHADING_PHONG,  // Blinn-Phong, with the mesh's normals where it has them
    MVP_SHADING_FLAT,   // the same, with each triangle's own normal
    MVP_SHADING_UNLIT,  // the base colour as it is
    MVP_SHADING_NORMAL, // the view-space normal n, as the colour (n + 1) / 2
} mvp_shading;

typedef enum { MVP_CULL_NONE, MVP_CULL_BACK, MVP_CULL_FRONT } mvp_cull;
typedef enum { MVP_WRAP_REPEAT, MVP_WRAP_CLAMP } mvp_wrap;
// How a magnified texture is read. A minified one is always trilinear.
typedef enum { MVP_FILTER_LINEAR, MVP_FILTER_NEAREST } mvp_filter;

enum { MVP_MAX_STROKE = 4096 }; // the widest line and the largest point, in pixels

// Start from mvp_material_default, so that fields added later have their defaults.
typedef struct {
    mvp_color color;    // times the texture and the vertex colour. Alpha below 1 is blended
    mvp_image *texture; // or NULL. Whoever keeps a material retains this
    mvp_shading shading;
    mvp_cull cull;
    mvp_wrap wrap;
    mvp_filter filter;
    double specular, shininess;
    double alpha_cutoff; // above 0: less alpha than this is cut out, and the rest is opaque
    double line_width, point_size; // in pixels. Lines, points and wireframes are unlit
    bool wireframe;
} mvp_material;

// White, Blinn-Phong and two-sided.
mvp_material mvp_material_default(void);

mvp_status mvp_material_check(const mvp_material *material, mvp_error *error);

MVP_END_API

#endif
