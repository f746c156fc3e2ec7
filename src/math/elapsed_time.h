/* Spans of the 64-bit clock, as floats. A 64-bit conversion would link a library routine. */
#ifndef UNICYCLE_ELAPSED_TIME_H
#define UNICYCLE_ELAPSED_TIME_H

#include <stdint.h>

/* At most 71 minutes. */
static inline float unicycle_elapsed_s(uint64_t elapsed_us) {
    return 1e-6f * (float)((uint32_t)(elapsed_us >> 32) != 0 ? UINT32_MAX : (uint32_t)elapsed_us);
}

/* 0 for a time that is still to come. */
static inline float unicycle_age_s(uint64_t then_us, uint64_t now_us) {
    return unicycle_elapsed_s(now_us > then_us ? now_us - then_us : 0);
}

#endif
