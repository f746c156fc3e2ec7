/* The arctangent and the rotation that a tick needs, without libm. */
#ifndef UNICYCLE_FAST_TRIG_H
#define UNICYCLE_FAST_TRIG_H

#include "scalar.h"
#include "vec3.h"

/* atan2 of finite arguments, within 3e-6 rad. Both zero gives 0. It is too long to inline. */
static float unicycle_atan2(float y, float x) {
    /* The angle is a multiple of a right angle, plus the arctangent of a ratio from -1 to 1. */
    float base = 0.0f;
    float ratio = 0.0f;
    if (fabsf(y) < x) {
        ratio = y / x;
    } else if (fabsf(y) > -x) {
        base = y < 0.0f ? -0.5f * UNICYCLE_PI : 0.5f * UNICYCLE_PI;
        ratio = -x / y;
    } else if (x < 0.0f) {
        base = y < 0.0f ? -UNICYCLE_PI : UNICYCLE_PI;
        ratio = y / x;
    }

    /* The minimax odd polynomial on 0 to 1 that has slope 1 at 0. */
    const float square = ratio * ratio;
    float series = -0.01280838f;
    series = series * square + 0.05580618f;
    series = series * square - 0.11981891f;
    series = series * square + 0.19518288f;
    series = series * square - 0.33296597f;
    return base + (ratio + ratio * square * series);
}

/* The rows of a rotation matrix. */
typedef struct unicycle_rotation {
    vec3 x, y, z;
} unicycle_rotation;

/* The rotation about `turn_rad` by its length a. Cayley's form is orthogonal for any a, so lengths
 * are always kept; up to 1 rad, the angle falls short by less than a^7 / 1000. */
static inline unicycle_rotation unicycle_rotation_by(vec3 turn_rad) {
    const float square = vec3_square(turn_rad);
    const float tan_half_over_angle = 0.5f + square * (1.0f / 24.0f + square * (1.0f / 240.0f));
    const vec3 g = vec3_scale(tan_half_over_angle, turn_rad);
    const float factor = 2.0f / (1.0f + vec3_square(g));
    const vec3 h = vec3_scale(factor, g);
    const float cosine = factor - 1.0f;
    return (unicycle_rotation){
        {h.x * g.x + cosine, h.x * g.y - h.z, h.x * g.z + h.y},
        {h.x * g.y + h.z, h.y * g.y + cosine, h.y * g.z - h.x},
        {h.x * g.z - h.y, h.y * g.z + h.x, h.z * g.z + cosine},
    };
}

static inline vec3 unicycle_rotate(const unicycle_rotation *rotation, vec3 a) {
    return (vec3){vec3_dot(rotation->x, a), vec3_dot(rotation->y, a), vec3_dot(rotation->z, a)};
}

#endif
