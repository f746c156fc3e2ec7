/* Small float helpers. They compare instead of calling fminf and fmaxf, which are library calls on
 * a Cortex-M4. */
#ifndef UNICYCLE_SCALAR_H
#define UNICYCLE_SCALAR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* These options remove the checks for NaN that keep a bad sample from the motors, and undo the
 * compensated sums. They are fine for the program's own files. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) ||              \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "libunicycle needs IEEE arithmetic: compile its sources with -fno-fast-math after any -Ofast"
#endif

#define UNICYCLE_PI 3.14159265f
#define UNICYCLE_GRAVITY_MPS2 9.81f

static inline float unicycle_min(float a, float b) {
    return a < b ? a : b;
}

static inline float unicycle_max(float a, float b) {
    return a > b ? a : b;
}

/* `value` within -limit to limit. NaN gives 0. */
static inline float unicycle_limit(float value, float limit) {
    if (fabsf(value) <= limit) {
        return value;
    }
    if (value > 0.0f) {
        return limit;
    }
    return value < 0.0f ? -limit : 0.0f;
}

static inline float unicycle_sign(float value) {
    if (value > 0.0f) {
        return 1.0f;
    }
    return value < 0.0f ? -1.0f : 0.0f;
}

/* False for NaN. */
static inline bool unicycle_within(float value, float low, float high) {
    return value >= low && value <= high;
}

static inline bool unicycle_all_finite(const float *values, size_t count) {
    float sum = 0.0f;
    for (size_t i = 0; i < count; i++) {
        sum += values[i] * 0.0f; /* NaN for a NaN or an infinity */
    }
    return sum == 0.0f;
}

static inline float unicycle_dot(const float *a, const float *b, size_t count) {
    float sum = 0.0f;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

#endif
