/* A simulated IMU module: its own clock, its errors, and the samples on their way out. */
#ifndef UNICYCLE_WORLD_IMU_H
#define UNICYCLE_WORLD_IMU_H

#include "world/physics.h"
#include "world/world.h"

/* The bound on latency times rate. The queue has room for a fast clock besides. */
#define IMU_SAMPLES_UNDER_WAY 250
#define IMU_QUEUE_LENGTH 256

typedef struct unicycle_imu_faults {
    double gyro_bias_radps;
    uint64_t frozen_until_us;
    uint64_t silent_until_us;
    unsigned clipped_samples; /* still to come */
    unsigned wrapped_samples;
} unicycle_imu_faults;

/* What a module measures, in the body frame. */
typedef struct unicycle_imu_signal {
    vec3 force_mps2;
    vec3 rate_radps;
} unicycle_imu_signal;

typedef struct unicycle_sim_imu {
    unicycle_robot_imu spec;
    unicycle_imu_faults faults;
    uint64_t noise; /* the generator's state */
    double gyro_bias_radps[3];
    double gyro_scale[3];
    bool filter_started;
    unicycle_imu_signal filtered, filtered_slope; /* the low-pass, at the start of the step */
    double clock_error;                           /* its period over the nominal one */
    double due_us;                                /* when it next samples the motion */
    uint64_t latency_us;
    unicycle_raw_sample queue[IMU_QUEUE_LENGTH];
    size_t taken, delivered;
    unicycle_raw_sample newest;
} unicycle_sim_imu;

/* Whether the queue is long enough for a module of that rate and latency. */
bool unicycle_sim_imu_fits(double rate_hz, double latency_s);

void unicycle_sim_imu_init(unicycle_sim_imu *imu, const unicycle_robot_imu *spec, uint64_t seed);

/* Takes and delivers the samples up to `until_us`, within one step of `motion` at `motion_us`. */
void unicycle_sim_imu_run(unicycle_sim_imu *imu, const unicycle_body_motion *motion,
                          uint64_t motion_us, uint64_t until_us);

/* Runs the low-pass through the step of `motion`, once that step's samples have been taken. */
void unicycle_sim_imu_filter(unicycle_sim_imu *imu, const unicycle_body_motion *motion,
                             double duration_s);

uint64_t unicycle_sim_imu_next_us(const unicycle_sim_imu *imu);

/* The newest sample in SI units. */
unicycle_imu_sample unicycle_sim_imu_read(const unicycle_sim_imu *imu);

#endif
