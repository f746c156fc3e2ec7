/* The sensors' noise: SplitMix64, whose whole state is one counter. */
#ifndef UNICYCLE_WORLD_NOISE_H
#define UNICYCLE_WORLD_NOISE_H

#include <math.h>
#include <stdint.h>

typedef struct normal_pair {
    double first, second;
} normal_pair;

static inline uint64_t noise_bits(uint64_t *state) {
    *state += UINT64_C(0x9e3779b97f4a7c15);
    uint64_t bits = *state;
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/* The state that starts stream number `index` of `seed`. */
static inline uint64_t noise_stream(uint64_t seed, uint64_t index) {
    uint64_t state = noise_bits(&seed) + index;
    return noise_bits(&state);
}

/* In [-1, 1). */
static inline double noise_uniform(uint64_t *state) {
    return (double)(int64_t)(noise_bits(state) >> 11) * 0x1p-52 - 1.0;
}

static inline double noise_between(uint64_t *state, double low, double high) {
    return low + 0.5 * (noise_uniform(state) + 1.0) * (high - low);
}

/* Two independent standard normal numbers, by Marsaglia's polar method. */
static inline normal_pair noise_normal_pair(uint64_t *state) {
    for (;;) {
        const double x = noise_uniform(state);
        const double y = noise_uniform(state);
        const double square = x * x + y * y;
        if (square < 1.0 && square > 0.0) {
            const double scale = sqrt(-2.0 * log(square) / square);
            return (normal_pair){scale * x, scale * y};
        }
    }
}

#endif
