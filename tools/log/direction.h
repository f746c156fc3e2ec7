/* Lengths of vectors, and angles between them. */
#ifndef TOOLS_LOG_DIRECTION_H
#define TOOLS_LOG_DIRECTION_H

#include "world/vector.h"

#include <math.h>

static inline double vec3_length(vec3 v) {
    return sqrt(vec3_dot(v, v));
}

static inline vec3 vec3_unit(vec3 v) {
    return vec3_scale(1.0 / vec3_length(v), v);
}

static inline double vec3_angle(vec3 a, vec3 b) {
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

#endif
