/* Units besides those of SI. */
#ifndef UNICYCLE_SUPPORT_UNITS_H
#define UNICYCLE_SUPPORT_UNITS_H

#include <math.h>
#include <stdint.h>

#define UNICYCLE_RAD_PER_DEG 0.017453292519943295
#define UNICYCLE_RAD_PER_TURN 6.283185307179586

/* The gravity that the library and the simulator assume. */
#define UNICYCLE_MPS2_PER_G 9.81

static inline uint64_t unicycle_microseconds(double seconds) {
    return (uint64_t)llround(seconds * 1e6);
}

#endif
