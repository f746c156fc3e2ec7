/* From 16-bit readings to SI units. */
#ifndef UNICYCLE_DRIVERS_IMU_COUNTS_H
#define UNICYCLE_DRIVERS_IMU_COUNTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* At the lowest ranges, 2 g and 250 degrees a second. Each step of a range doubles it. */
#define MPS2_PER_COUNT (2.0f * 9.80665f / 32768.0f)
#define RADPS_PER_COUNT (250.0f * 0.017453293f / 32768.0f)

enum {
    VECTOR_BYTES = 6,
    CLIPPED_COUNTS = 32760
};

/* Returns whether one of the three readings is at the end of its range. */
static inline bool decode_vector(const uint8_t *bytes, bool big_endian, float scale,
                                 float vector[3]) {
    const size_t high = big_endian ? 0 : 1;
    bool clipped = false;
    for (size_t axis = 0; axis < 3; axis++, bytes += 2) {
        const int counts = (int16_t)((unsigned)bytes[high] << 8 | bytes[1 - high]);
        vector[axis] = (float)counts * scale;
        clipped = clipped || counts >= CLIPPED_COUNTS || counts <= -CLIPPED_COUNTS;
    }
    return clipped;
}

#endif
