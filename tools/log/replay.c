#include "log/replay.h"

#include "support/units.h"

#include <math.h>
#include <stdlib.h>
#include <unicycle/estimator.h>

#define MAX_AGE_S 10.0
#define MAX_STEP_S 10.0
#define CLIPPED_SHARE 0.9999 /* of the range: the last few of 32768 counts */

struct log_replay {
    unicycle_robot robot;
    unicycle_cell memory[UNICYCLE_ESTIMATOR_CELLS];
    unicycle_estimator *estimator;
    unicycle_inputs inputs;
    bool started;
    double last_elapsed_s;
};

static unicycle_status power_up(log_replay *replay) {
    const unicycle_config config = unicycle_robot_config(&replay->robot);
    replay->inputs = (unicycle_inputs){.time_us = unicycle_microseconds(MAX_AGE_S)};
    replay->started = false;
    return unicycle_estimator_init(&replay->estimator, replay->memory, UNICYCLE_ESTIMATOR_CELLS,
                                   &config);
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
    /* If this is refused, it starts from the samples. */
    (void)unicycle_estimator_settle(replay->estimator, gravity_mps2);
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

    const bool armed = row->values[LOG_ARMED] != 0.0; /* true without that column */
    const unicycle_estimate *estimate =
        unicycle_estimator_step(replay->estimator, inputs, (float)step_s, armed);
    if (estimate->imus_in_use == 0) {
        return false;
    }
    *angles = (unicycle_euler){estimate->angle_rad[UNICYCLE_ROLL],
                               estimate->angle_rad[UNICYCLE_PITCH], estimate->yaw_rad};
    return true;
}
