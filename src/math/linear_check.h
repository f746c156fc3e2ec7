/* What every function that takes a linear system checks first. */
#ifndef UNICYCLE_LINEAR_CHECK_H
#define UNICYCLE_LINEAR_CHECK_H

#include "scalar.h"

#include <string.h>
#include <unicycle/linear.h>

static inline unicycle_status unicycle_linear_check(const unicycle_linear *system,
                                                    const float *work, size_t floats,
                                                    size_t floats_needed) {
    const size_t n = system->states;
    const size_t m = system->inputs;
    if (n < 1 || n > UNICYCLE_LINEAR_MAX_SIZE || m < 1 || m > UNICYCLE_LINEAR_MAX_SIZE ||
        system->a == NULL || system->b == NULL) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    if (work == NULL || floats < floats_needed) {
        return UNICYCLE_ERROR_MEMORY;
    }
    const bool finite =
        unicycle_all_finite(system->a, n * n) && unicycle_all_finite(system->b, n * m);
    return finite ? UNICYCLE_OK : UNICYCLE_ERROR_NOT_FINITE;
}

/* Writes the square matrix [A B; 0 0]. */
static inline void unicycle_linear_join(const unicycle_linear *system, float *joined) {
    const size_t n = system->states;
    const size_t m = system->inputs;
    memset(joined, 0, (n + m) * (n + m) * sizeof *joined);
    for (size_t i = 0; i < n; i++) {
        memcpy(joined + i * (n + m), system->a + i * n, n * sizeof *joined);
        memcpy(joined + i * (n + m) + n, system->b + i * m, m * sizeof *joined);
    }
}

#endif
