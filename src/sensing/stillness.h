/* Finds each second in which the robot is held still, whatever the noise of its sensors.
 *
 * The second is cut into blocks. A block's mean may differ from the first block's by what a steady
 * hand does, plus what the noise explains; the noise is measured from one sample to the next. */
#ifndef UNICYCLE_STILLNESS_H
#define UNICYCLE_STILLNESS_H

#include "../math/vec3.h"

#include <stdint.h>

/* The gyro's or the accelerometer's part. */
typedef struct unicycle_steady_signal {
    vec3 previous;
    vec3 block_sum;
    vec3 first_mean;
    float roughness; /* the sum of squared steps between samples */
} unicycle_steady_signal;

/* All zeros is the start of a second. */
typedef struct unicycle_stillness {
    unicycle_steady_signal signals[2]; /* the gyro's, then the accelerometer's */
    vec3 mean_gyro_radps;              /* over the finished blocks */
    float block_s;
    uint16_t block_samples;
    uint16_t blocks;
} unicycle_stillness;

typedef enum unicycle_stillness_verdict {
    UNICYCLE_STILLNESS_OPEN,   /* nothing new */
    UNICYCLE_STILLNESS_SO_FAR, /* another block agrees with the first */
    UNICYCLE_STILLNESS_STILL,  /* all did: start again */
    UNICYCLE_STILLNESS_MOVED   /* start again */
} unicycle_stillness_verdict;

/* Lets time pass, without a sample. */
static inline void unicycle_stillness_wait(unicycle_stillness *stillness, float dt_s) {
    stillness->block_s += dt_s;
}

unicycle_stillness_verdict unicycle_stillness_add(unicycle_stillness *stillness, vec3 accel_mps2,
                                                  vec3 gyro_radps);

#endif
