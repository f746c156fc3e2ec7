/* A unicycle that is moved along a prescribed path, with noisy sensors, and the sensing stage that
 * watches it. Its readings come from numerical derivatives of its pose, in double. */
#ifndef TESTS_UNIT_PUPPET_H
#define TESTS_UNIT_PUPPET_H

#include "check.h"
#include "sensing/sensing.h"

#define PUPPET_IMUS 2

/* centre + amplitude sin(2 pi hz t) */
typedef struct puppet_wave {
    double centre, amplitude, hz;
} puppet_wave;

typedef struct puppet {
    /* Tests may change these between ticks. */
    puppet_wave roll_rad, pitch_rad, speed_mps;
    double yaw_rate_radps;
    double slip_mps; /* what the tyre's speed has beyond the robot's */
    double gyro_bias_radps[PUPPET_IMUS][3];
    float gyro_noise_radps;
    uint64_t sample_period_us, latency_us;

    uint64_t seed, elapsed_us, next_sample_us[PUPPET_IMUS];
    double slipped_m;
    unicycle_config config;
    unicycle_inputs inputs;
    unicycle_state state;
    unicycle_imu_channel channels[PUPPET_IMUS];
    unicycle_sensing sensing;
} puppet;

/* What happened during a run. The errors are those of roll and pitch. */
typedef struct puppet_record {
    double rms_error_deg, worst_error_deg;
    int suspect_ticks, slipping_ticks;
} puppet_record;

/* Upright, still and disarmed, with the geometry and the noise of the nucleo robot. */
void puppet_init(puppet *robot);

/* The same, calibrated and armed. */
void puppet_init_armed(puppet *robot);

/* The halves of a tick, between which a test may spoil the inputs. */
void puppet_read(puppet *robot);
void puppet_sense(puppet *robot);

puppet_record puppet_run(puppet *robot, double seconds);

#endif
