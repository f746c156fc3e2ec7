#include "axis_riccati.h"

#include "../config/scaling.h"
#include "../qlearn/critic.h"

#include <float.h>

static const unicycle_axis_riccati single_tick = {
    .value = {{1.0f, 0.0f, 0.0f}, {0.0f, 1.0f, 0.0f}, {0.0f, 0.0f, 1.0f}},
    .diagonal = {1.0f, 1.0f, 1.0f, UNICYCLE_INPUT_COST},
};

void unicycle_axis_riccati_reset(unicycle_axis_riccati *kernel) {
    *kernel = single_tick;
}

/* Minimises over the duty. `s` is the lower triangle of S. */
static void minimise(unicycle_axis_riccati *kernel, float s[][UNICYCLE_AXIS_SIZE]) {
    const vec3 cross = vec3_load(s[UNICYCLE_DUTY]);
    const vec3 gain = vec3_scale(1.0f / s[UNICYCLE_DUTY][UNICYCLE_DUTY], cross);
    const vec3 z = vec3_add_scaled(vec3_load(s[2]), -gain.z, cross);
    const vec3 y = {s[1][0] - gain.y * cross.x, s[1][1] - gain.y * cross.y, z.y};
    kernel->value[0] = (vec3){s[0][0] - gain.x * cross.x, y.x, z.x};
    kernel->value[1] = y;
    kernel->value[2] = z;
    vec3_store(kernel->gain, gain);
}

/* S <- diag(Q, R) + Theta' P Theta. */
float unicycle_axis_riccati_backup(unicycle_axis_riccati *kernel,
                                   const vec3 next[UNICYCLE_AXIS_SIZE]) {
    const vec3 x = kernel->value[0];
    const vec3 y = kernel->value[1];
    const vec3 z = kernel->value[2];
    float s[UNICYCLE_AXIS_SIZE][UNICYCLE_AXIS_SIZE];
    float trace = 0.0f;
    float change = 0.0f;
#pragma GCC unroll 4
    for (size_t i = 0; i < UNICYCLE_AXIS_SIZE; i++) {
        const vec3 weighted = {vec3_dot(x, next[i]), vec3_dot(y, next[i]), vec3_dot(z, next[i])};
#pragma GCC unroll 4
        for (size_t j = 0; j <= i; j++) {
            s[i][j] = vec3_dot(weighted, next[j]);
        }
        const float diagonal = s[i][i] += single_tick.diagonal[i];
        trace += fabsf(diagonal);
        change += fabsf(diagonal - kernel->diagonal[i]);
        kernel->diagonal[i] = diagonal;
    }
    if (!(s[UNICYCLE_DUTY][UNICYCLE_DUTY] > 0.0f && trace < UNICYCLE_KERNEL_LIMIT)) {
        unicycle_axis_riccati_reset(kernel);
        return 1.0f;
    }
    minimise(kernel, s);
    return change / trace;
}

/* S is positive definite if S_uu is, which the backup has seen to, and P's pivots are positive. One
 * that is all rounding error stands for zero. */
bool unicycle_axis_riccati_is_definite(const unicycle_axis_riccati *kernel) {
    const float rounding = 4.0f * FLT_EPSILON;
    const vec3 *rows = kernel->value;
    const vec3 y = vec3_add_scaled(rows[1], -rows[1].x / rows[0].x, rows[0]);
    const float last = rows[2].z - rows[2].x / rows[0].x * rows[0].z - y.z / y.y * y.z;
    return rows[0].x > 0.0f && y.y > rounding * rows[1].y && last > rounding * rows[2].z;
}
