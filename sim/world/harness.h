/* How the board's two channels reach the two wheels. */
#ifndef UNICYCLE_WORLD_HARNESS_H
#define UNICYCLE_WORLD_HARNESS_H

#include "world/drivetrain.h"

typedef struct unicycle_harness {
    double duty[UNICYCLE_AXES]; /* by channel */
    bool on[UNICYCLE_AXES];
    uint16_t encoder_offset[UNICYCLE_AXES];
    bool motor_dead[UNICYCLE_AXES]; /* by wheel */
    bool encoder_dead[UNICYCLE_AXES];
    bool motors_swapped, encoders_swapped, currents_swapped;
} unicycle_harness;

/* Takes a channel to its wheel, and a wheel to its channel. */
static inline size_t other_end(size_t index, bool swapped) {
    return swapped ? UNICYCLE_AXES - 1 - index : index;
}

static inline double sign_of(bool reversed) {
    return reversed ? -1.0 : 1.0;
}

/* Hands each wheel's driver the duty that the wiring brings to it. */
void unicycle_harness_power_motors(const unicycle_harness *harness, const unicycle_robot *robot,
                                   unicycle_drivetrain drivetrains[UNICYCLE_AXES]);

#endif
