// Colours as people write them: sRGB, from 0 to 1, with straight alpha.
#ifndef MVP_COLOR_H
#define MVP_COLOR_H

#include "mvp/status.h"

MVP_BEGIN_API

typedef struct {
    double r, g, b, a;
} mvp_color;

// From "#rgb", "#rgba", "#rrggbb" or "#rrggbbaa".
mvp_status mvp_color_from_hex(const char *text, mvp_color *color, mvp_error *error);

// Between an sRGB value and the amount of light that it stands for.
double mvp_srgb_to_linear(double value);
double mvp_srgb_from_linear(double light);

MVP_END_API

#endif
