#include "log/replay.h"

#include "src/sensing/sensing.h"
#include "support/units.h"

#include <math.h>
#include <stdlib.h>

#define MAX_AGE_S 10.0
#define MAX_STEP_S 10.0
#define SETTLING_S 0.9f
#define CLIPPED_SHARE 0.9999 /* of the range: the last few of 32768 counts */

struct log_replay {
    unicycle_robot robot;
    unicycle_config config;
    unicycle_sensing sensing;
    unicycle_imu_channel channels[UNICYCLE_MAX_IMUS];
    unicycle_inputs inputs;
    unicycle_state state;
    bool started;
    double last_elapsed_s;
};

static unicycle_status power_up(log_replay *replay) {
    replay->config = unicycle_robot_config(&replay->robot);
    replay->inputs = (unicycle_inputs){.time_us = unicycle_microseconds(MAX_AGE_S)};
    replay->state = (unicycle_state){0};
    replay->started = false;
    return unicycle_sensing_init(&replay->sensing, replay->channels, &replay->config);
}

log_replay *log_replay_create(const unicycle_robot *robot, unicycle_error *error) {
    log_replay *replay = calloc(1, sizeof *replay);
    if (!replay) {
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    replay->robot = *robot;
    const unicycle_status status = power_up(replay);
    if (status != UNICYCLE_OK) {
        unicycle_fail(error, "the estimator refuses the robot: %s",
                      unicycle_status_message(status));
        free(replay);
        return NULL;
    }
    return replay;
}

void log_replay_destroy(log_replay *replay) {
    free(replay);
}

void log_replay_restart(log_replay *replay) {
    (void)power_up(replay); /* it has taken this robot before */
}

static unicycle_imu_sample to_sample(const unicycle_robot_imu *imu,
                                     const double values[LOG_IMU_COLUMNS], uint64_t now_us) {
    const double age_s = fmin(fmax(values[LOG_IMU_AGE], 0.0), MAX_AGE_S); /* 0 if it is NaN */
    unicycle_imu_sample sample = {.time_us = now_us - unicycle_microseconds(age_s)};
    for (size_t i = 0; i < 3; i++) {
        const double accel = values[LOG_IMU_ACCEL + i];
        const double gyro = values[LOG_IMU_GYRO + i];
        sample.accel_mps2[i] = (float)accel;
        sample.gyro_radps[i] = (float)gyro;
        sample.clipped |= fabs(accel) >= CLIPPED_SHARE * imu->accel_range_mps2 ||
                          fabs(gyro) >= CLIPPED_SHARE * imu->gyro_range_radps;
    }
    return sample;
}

/* A log that starts in flight lacks the still seconds in which the filter settled. Its first logged
 * estimate stands in for them. */
static void settle(log_replay *replay, const log_row *row) {
    const unicycle_euler logged = {(float)row->values[LOG_ROLL], (float)row->values[LOG_PITCH],
                                   0.0f};
    float gravity_mps2[3];
    unicycle_euler_to_up(logged, gravity_mps2);
    for (size_t i = 0; i < 3; i++) {
        gravity_mps2[i] *= (float)UNICYCLE_MPS2_PER_G;
    }
    const float no_turn[3] = {0};
    (void)unicycle_tilt_update(&replay->sensing.tilt, gravity_mps2, no_turn,
                               SETTLING_S); /* or it starts from the samples */
}

bool log_replay_step(log_replay *replay, const log_row *row, unicycle_euler *angles) {
    const double step_s = replay->started
                              ? fmin(row->elapsed_s - replay->last_elapsed_s, MAX_STEP_S)
                              : replay->robot.period_s;
    if (!replay->started && row->values[LOG_ARMED] == 1.0 &&
        log_row_has(row, LOG_ROLL, UNICYCLE_AXES)) {
        settle(replay, row);
    }
    replay->started = true;
    replay->last_elapsed_s = row->elapsed_s;

    unicycle_inputs *inputs = &replay->inputs;
    inputs->time_us += unicycle_microseconds(step_s);
    for (size_t imu = 0; imu < replay->robot.imu_count; imu++) {
        if (log_row_has(row, LOG_IMU(imu), LOG_IMU_AGE)) {
            inputs->imus[imu] =
                to_sample(&replay->robot.imus[imu], &row->values[LOG_IMU(imu)], inputs->time_us);
        }
    }
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        const double count = fmod(row->values[LOG_REACTION_ENCODER + wheel], UINT16_MAX + 1.0);
        inputs->encoders[wheel] = (uint16_t)(int32_t)count;
    }

    unicycle_state *state = &replay->state;
    state->time_us = inputs->time_us;
    state->dt_s = (float)step_s;
    state->armed = row->values[LOG_ARMED] != 0.0; /* true without that column */
    unicycle_sensing_step(&replay->sensing, &replay->config.settings, inputs, state);
    if (state->estimate.imus_in_use == 0) {
        return false;
    }
    *angles = (unicycle_euler){state->estimate.angle_rad[UNICYCLE_ROLL],
                               state->estimate.angle_rad[UNICYCLE_PITCH], state->estimate.yaw_rad};
    return true;
}
