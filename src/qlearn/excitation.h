/* What every learner does to get good data: a random probe, and a low-pass on its samples. */
#ifndef UNICYCLE_EXCITATION_H
#define UNICYCLE_EXCITATION_H

#include <stddef.h>
#include <stdint.h>

/* The first state of the generator. Near seeds differ at once. */
static inline uint32_t unicycle_probe_seed(uint32_t seed) {
    return seed * 2654435761U;
}

/* Uniform from -1 to 1. */
static inline float unicycle_probe_draw(uint32_t *random) {
    *random = *random * 1664525U + 1013904223U;
    return (float)(*random >> 8) / 8388608.0f - 1.0f;
}

/* Passes `sample` through two poles with a time constant of `steps`.
 * `smoothed` is twice as long: the output, and then what lies between the poles. */
static inline void unicycle_smooth(float *smoothed, const float *sample, size_t length,
                                   float steps) {
    const float share = 1.0f / (1.0f + steps);
    const float keep = 1.0f - share;
    const float gain = share * share;
    float *between = smoothed + length;
#pragma GCC unroll 10
    for (size_t i = 0; i < length; i++) {
        const float first = gain * sample[i] + keep * between[i];
        between[i] = first;
        smoothed[i] = first + keep * smoothed[i];
    }
}

#endif
