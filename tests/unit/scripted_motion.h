/* A unicycle that is moved along a prescribed path, with noisy sensors, and the sensing stage that
 * watches it. Its readings come from numerical derivatives of its pose, in double. */
#ifndef TESTS_UNIT_SCRIPTED_MOTION_H
#define TESTS_UNIT_SCRIPTED_MOTION_H

#include "check.h"
#include "sensing/sensing.h"

#define SCRIPTED_MOTION_IMUS 2

/* centre + amplitude sin(2 pi hz t) */
typedef struct scripted_motion_wave {
    double centre, amplitude, hz;
} scripted_motion_wave;

typedef struct scripted_motion {
    /* Tests may change these between ticks. */
    scripted_motion_wave roll_rad, pitch_rad, speed_mps;
    double yaw_rate_radps;
    double slip_mps; /* what the tyre's speed has beyond the robot's */
    double gyro_bias_radps[SCRIPTED_MOTION_IMUS][3];
    float gyro_noise_radps;
    uint64_t sample_period_us, latency_us;

    uint64_t seed, elapsed_us, next_sample_us[SCRIPTED_MOTION_IMUS];
    double slipped_m;
    unicycle_config config;
    unicycle_inputs inputs;
    unicycle_state state;
    unicycle_imu_channel channels[SCRIPTED_MOTION_IMUS];
    unicycle_sensing sensing;
} scripted_motion;

/* What happened during a run. The errors are those of roll and pitch. */
typedef struct scripted_motion_record {
    double rms_error_deg, worst_error_deg;
    int suspect_ticks, slipping_ticks;
} scripted_motion_record;

/* Upright, still and disarmed, with the geometry and the noise of the nucleo robot. */
void scripted_motion_init(scripted_motion *robot);

/* The same, calibrated and armed. */
void scripted_motion_init_armed(scripted_motion *robot);

/* The halves of a tick, between which a test may spoil the inputs. */
void scripted_motion_read(scripted_motion *robot);
void scripted_motion_sense(scripted_motion *robot);

scripted_motion_record scripted_motion_run(scripted_motion *robot, double seconds);

#endif
