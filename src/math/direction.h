// Unit vectors, for the functions of the core that take a direction.
#ifndef MVP_MATH_DIRECTION_H
#define MVP_MATH_DIRECTION_H

#include "mvp/vec.h"

// Normalizes v. A failure calls it `name`, as in "the axis is the zero vector".
mvp_status mvp_direction(mvp_vec3 v, const char *name, mvp_vec3 *unit, mvp_error *error);

// For callers that have a use for the zero vector, or know that they will not meet it.
static inline mvp_vec3 unit_or_zero(mvp_vec3 v) {
    mvp_vec3 unit;
    return mvp_vec3_normalize(v, &unit, 0) == MVP_OK ? unit : mvp_vec3_make(0, 0, 0);
}

#endif
