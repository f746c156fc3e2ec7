#include "axis_kernel.h"

#include "critic.h"
#include "scaling.h"

#include <float.h>

static float cost_of(size_t element) {
    return element == UNICYCLE_DUTY ? UNICYCLE_INPUT_COST : 1.0f;
}

void unicycle_axis_kernel_reset(unicycle_axis_kernel *kernel) {
    *kernel = (unicycle_axis_kernel){0};
    for (size_t i = 0; i < UNICYCLE_AXIS_SIZE; i++) {
        kernel->at[i][i] = cost_of(i);
    }
}

/* Minimises over element `last` of z, which leaves a kernel of the elements before it. */
static void minimise(unicycle_axis_kernel *kernel, size_t last) {
    const vec3 pivot_row = vec3_load(kernel->at[last]);
    for (size_t i = 0; i < last; i++) {
        const float factor = kernel->at[i][last] / kernel->at[last][last];
        vec3_store(kernel->at[i], vec3_add_scaled(vec3_load(kernel->at[i]), -factor, pivot_row));
    }
}

/* S <- diag(Q, R) + Theta' P Theta, with P = S_xx - S_xu S_uu^-1 S_ux. */
float unicycle_axis_kernel_backup(unicycle_axis_kernel *kernel,
                                  const vec3 next[UNICYCLE_AXIS_SIZE]) {
    unicycle_axis_kernel value = *kernel;
    minimise(&value, UNICYCLE_DUTY);
    float trace = 0.0f;
    float change = 0.0f;
    for (size_t j = 0; j < UNICYCLE_AXIS_SIZE; j++) {
        const vec3 weighted = {vec3_dot(vec3_load(value.at[UNICYCLE_ANGLE]), next[j]),
                               vec3_dot(vec3_load(value.at[UNICYCLE_RATE]), next[j]),
                               vec3_dot(vec3_load(value.at[UNICYCLE_SPEED]), next[j])};
        const float before = kernel->at[j][j];
        for (size_t i = 0; i <= j; i++) {
            kernel->at[i][j] = kernel->at[j][i] = vec3_dot(next[i], weighted);
        }
        const float after = kernel->at[j][j] += cost_of(j);
        trace += fabsf(after);
        change += fabsf(after - before);
    }
    if (!(kernel->at[UNICYCLE_DUTY][UNICYCLE_DUTY] > 0.0f && trace < UNICYCLE_KERNEL_LIMIT)) {
        unicycle_axis_kernel_reset(kernel);
        return 1.0f;
    }
    return change / trace;
}

bool unicycle_axis_kernel_is_definite(const unicycle_axis_kernel *kernel) {
    unicycle_axis_kernel rest = *kernel;
    for (size_t last = UNICYCLE_AXIS_SIZE; last-- > 0;) {
        /* A pivot that is all rounding error stands for zero. */
        if (!(rest.at[last][last] > 4.0f * FLT_EPSILON * fabsf(kernel->at[last][last]))) {
            return false;
        }
        minimise(&rest, last);
    }
    return true;
}
