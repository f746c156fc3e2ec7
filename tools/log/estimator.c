#include "log/estimator.h"

#include "log/body_imu.h"
#include "log/replay.h"
#include "support/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unicycle/tilt.h>

/* A gyro that is absent for longer is not coming back soon. */
#define GYRO_PATIENCE_S 0.25

/* Over a longer gap, one sample of the rate says nothing about the turn. */
#define MAX_GAP_S 1.0

/* Over a gap of this length or more, the samples on its two sides say what happened in it. */
#define LONG_GAP_S 0.1
#define VISIBLE_TURN_RAD 0.03
#define UNSEEN_SHARE 0.3 /* of that turn, or of the rate */
#define LOST_TURN_RAD 0.3

struct log_estimator {
    log_method method;
    log_body_imu body;
    log_replay *replay; /* null where the controller's estimator does not apply */
    unicycle_tilt filter;
    unicycle_complementary complementary;
    double filtered_at_s; /* NaN until the filter's first sample */
    double replayed_at_s;
    log_body_sample filtered; /* the filter's last sample, and the step before it */
    float filtered_step_s;
    bool told_range;
    double falls;
    bool disarmed;
    log_tilt last;
};

static void restart(log_estimator *estimator) {
    const unicycle_tilt_config config = unicycle_tilt_config_default();
    (void)unicycle_tilt_init(&estimator->filter, &config); /* defaults are in range */
    (void)unicycle_complementary_init(&estimator->complementary, UNICYCLE_COMPLEMENTARY_KAPPA,
                                      UNICYCLE_COMPLEMENTARY_KAPPA);
    if (estimator->replay) {
        log_replay_restart(estimator->replay);
    }
    estimator->filtered_at_s = NAN;
    estimator->replayed_at_s = NAN;
}

log_estimator *log_estimator_create(log_method method, const unicycle_robot *robot, size_t imu,
                                    unicycle_error *error) {
    if (imu > (robot ? robot->imu_count : UNICYCLE_MAX_IMUS)) {
        unicycle_fail(error, "the robot has no IMU %zu", imu);
        return NULL;
    }
    log_estimator *estimator = calloc(1, sizeof *estimator);
    if (!estimator) {
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    const unicycle_config config = robot ? unicycle_robot_config(robot) : unicycle_config_default();
    estimator->method = method;
    estimator->body = imu > 0 ? log_body_imu_single(&config, imu - 1) : log_body_imu_fused(&config);
    estimator->last = (log_tilt){{NAN, NAN, NAN}, {NAN, NAN, NAN}, LOG_SOURCE_NONE};
    restart(estimator);
    if (robot && imu == 0 && method == LOG_METHOD_DEFAULT) {
        estimator->replay = log_replay_create(robot, error);
        if (!estimator->replay) {
            free(estimator);
            return NULL;
        }
    }
    return estimator;
}

void log_estimator_destroy(log_estimator *estimator) {
    if (estimator) {
        log_replay_destroy(estimator->replay);
    }
    free(estimator);
}

static void adopt(log_estimator *estimator, unicycle_euler angles, log_source source) {
    estimator->last.angles_rad = angles;
    unicycle_euler_to_up(angles, estimator->last.up);
    estimator->last.source = source;
}

static vec3 widen(const float vector[3]) {
    return (vec3){vector[0], vector[1], vector[2]};
}

/* If the samples carry on where they left off although the sensor turns, only the clock jumped.
 * Otherwise rows were lost, and with them any large turn. */
static void cross_gap(log_estimator *estimator, const log_body_sample *sample, double now_s) {
    const double gap_s = now_s - estimator->filtered_at_s;
    if (!(gap_s >= LONG_GAP_S)) {
        return;
    }
    const vec3 before = widen(estimator->filtered.gyro_radps);
    const vec3 after = widen(sample->gyro_radps);
    const vec3 up = widen(estimator->last.up);
    const double rate =
        fmax(vec3_length(vec3_cross(up, before)), vec3_length(vec3_cross(up, after)));
    const double seen_rad =
        vec3_angle(widen(estimator->filtered.accel_mps2), widen(sample->accel_mps2));
    const double step_s = estimator->filtered_step_s;
    if (rate * gap_s > VISIBLE_TURN_RAD &&
        seen_rad < UNSEEN_SHARE * rate * fmin(gap_s, MAX_GAP_S) &&
        vec3_length(vec3_add_scaled(after, -1.0, before)) < UNSEEN_SHARE * rate) {
        estimator->filtered_at_s = now_s - step_s;
    } else if (rate * gap_s > LOST_TURN_RAD && estimator->method == LOG_METHOD_DEFAULT) {
        restart(estimator);
    }
}

/* The reader finds clipping in the sensor's own frame. The filter is given a range that the sample
 * reaches in the body's. */
static void tell_range(log_estimator *estimator, const log_body_sample *sample) {
    if (sample->gyro_clipped || estimator->told_range) {
        unicycle_tilt_config config = unicycle_tilt_config_default();
        for (size_t i = 0; i < 3 && sample->gyro_clipped; i++) {
            config.gyro_range_radps = fmaxf(config.gyro_range_radps, fabsf(sample->gyro_radps[i]));
        }
        (void)unicycle_tilt_configure(&estimator->filter, &config); /* any range will do */
        estimator->told_range = sample->gyro_clipped;
    }
}

static void step_filter(log_estimator *estimator, const log_body_sample *sample, double now_s) {
    const bool starts = isnan(estimator->filtered_at_s);
    const float dt_s = starts ? 0.0f : (float)(now_s - estimator->filtered_at_s);
    estimator->filtered = *sample;
    estimator->filtered_step_s = dt_s;
    tell_range(estimator, sample);
    if (estimator->method == LOG_METHOD_COMPLEMENTARY) {
        if (unicycle_complementary_update(&estimator->complementary, sample->accel_mps2,
                                          sample->gyro_radps, dt_s) == UNICYCLE_OK) {
            adopt(estimator, estimator->complementary.angles_rad, LOG_SOURCE_FILTER);
        }
    } else if (unicycle_tilt_update(&estimator->filter, sample->accel_mps2, sample->gyro_radps,
                                    dt_s) == UNICYCLE_OK) {
        estimator->last.angles_rad = estimator->filter.angles_rad;
        memcpy(estimator->last.up, estimator->filter.up, sizeof estimator->last.up);
        estimator->last.source = LOG_SOURCE_FILTER;
    }
    estimator->filtered_at_s = now_s;
}

static void step_sensors(log_estimator *estimator, const log_row *row) {
    const log_body_sample sample = log_body_imu_sample(&estimator->body, row);
    const double now_s = row->elapsed_s;
    const float *accel = sample.accel_mps2;
    const bool has_direction = accel[0] != 0.0f || accel[1] != 0.0f || accel[2] != 0.0f;
    const bool replays = now_s - estimator->replayed_at_s < GYRO_PATIENCE_S;
    const bool filters = now_s - estimator->filtered_at_s < GYRO_PATIENCE_S;
    const bool may_filter = sample.has_gyro && estimator->method != LOG_METHOD_ACCEL;

    if (may_filter && estimator->replay && log_row_has(row, LOG_REACTION_ENCODER, UNICYCLE_AXES)) {
        unicycle_euler angles;
        if (log_replay_step(estimator->replay, row, &angles)) {
            adopt(estimator, angles, LOG_SOURCE_CONTROLLER);
        }
        estimator->replayed_at_s = now_s;
    } else if (may_filter && sample.has_accel && !replays) {
        step_filter(estimator, &sample, now_s);
    } else if (has_direction && !replays && !filters) {
        adopt(estimator, unicycle_euler_from_up(accel), LOG_SOURCE_ACCEL);
    }
}

/* A simulator's log leaves out the time in which the robot is stood up and armed again. */
static bool jumps_upright(log_estimator *estimator, const log_row *row) {
    const bool was_down = estimator->disarmed || row->values[LOG_FALLS] > estimator->falls;
    estimator->falls = row->values[LOG_FALLS];
    estimator->disarmed = row->values[LOG_ARMED] == 0.0;
    return was_down && !estimator->disarmed && log_row_has(row, LOG_TRUE_ROLL, UNICYCLE_AXES);
}

log_tilt log_estimator_step(log_estimator *estimator, const log_row *row) {
    if (row->after_gap) {
        const log_body_sample sample = log_body_imu_sample(&estimator->body, row);
        if (sample.has_accel && sample.has_gyro) {
            cross_gap(estimator, &sample, row->elapsed_s);
        }
    }
    const bool after_gap = row->elapsed_s - estimator->filtered_at_s > MAX_GAP_S;
    if (jumps_upright(estimator, row) || row->rebooted || after_gap) {
        restart(estimator);
    }
    if (estimator->last.source != LOG_SOURCE_NONE) {
        estimator->last.source = LOG_SOURCE_HELD;
    }
    step_sensors(estimator, row);
    return estimator->last;
}
