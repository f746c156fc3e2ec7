#include "report/signals.h"

#include "support/array.h"
#include "support/units.h"

#include <math.h>
#include <string.h>
#include <unicycle/euler.h>

#define COUNTER_RANGE 65536.0
#define MOST_UNWRAPPED_RAD (0.75 * UNICYCLE_RAD_PER_TURN)

void signal_source_init(signal_source *source, const unicycle_robot *robot) {
    const unicycle_config config = robot ? unicycle_robot_config(robot) : unicycle_config_default();
    source->fuses = robot && robot->imu_count > 1;
    source->fused = log_body_imu_fused(&config);
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        source->singles[imu] = log_body_imu_single(&config, imu);
    }
    log_row_clear(&source->before);
    source->unwrapped_roll_rad = 0.0;
}

static void set_angles(double angles_rad[UNICYCLE_AXES], const log_body_sample *sample) {
    if (sample->has_accel) {
        const unicycle_euler euler = unicycle_euler_from_up(sample->accel_mps2);
        angles_rad[UNICYCLE_ROLL] = euler.roll;
        angles_rad[UNICYCLE_PITCH] = euler.pitch;
    }
}

/* The original firmware, which sends no duties, wraps a wheel's angle at a full turn. */
static double turn_rad(const log_row *before, const log_row *row, size_t wheel) {
    const double from = before->values[LOG_REACTION_ANGLE + wheel];
    const double to = row->values[LOG_REACTION_ANGLE + wheel];
    const bool wraps = isnan(row->values[LOG_REACTION_DUTY]) &&
                       fabs(from) < UNICYCLE_RAD_PER_TURN && fabs(to) < UNICYCLE_RAD_PER_TURN;
    return wraps ? remainder(to - from, UNICYCLE_RAD_PER_TURN) : to - from;
}

/* The telemetry line has only the wheels' angles, and the raw stream only their counters. */
static void derive_speeds(const log_row *before, const log_row *row, double values[SIGNALS]) {
    for (size_t wheel = 0; wheel < UNICYCLE_AXES && row->step_s > 0.0; wheel++) {
        const size_t counter = LOG_REACTION_ENCODER + wheel;
        double *speed = &values[LOG_REACTION_SPEED + wheel];
        if (isnan(*speed)) {
            *speed = turn_rad(before, row, wheel) / row->step_s;
        }
        if (isnan(*speed)) {
            const double counts = row->values[counter] - before->values[counter];
            values[SIGNAL_COUNT_RATE + wheel] = remainder(counts, COUNTER_RANGE) / row->step_s;
        }
    }
}

void signal_source_step(signal_source *source, const log_row *row, signal_row *signals) {
    double *values = signals->values;
    memcpy(values, row->values, sizeof row->values);
    for (size_t signal = LOG_COLUMNS; signal < SIGNALS; signal++) {
        values[signal] = NAN;
    }
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        signals->imus[imu] = (log_body_sample){0};
        if (!isnan(values[LOG_IMU(imu)])) {
            signals->imus[imu] = log_body_imu_sample(&source->singles[imu], row);
        }
        set_angles(&values[SIGNAL_IMU_ANGLES + UNICYCLE_AXES * imu], &signals->imus[imu]);
    }
    if (source->fuses) {
        const log_body_sample fused = log_body_imu_sample(&source->fused, row);
        set_angles(&values[SIGNAL_FUSED_ANGLE], &fused);
    }
    derive_speeds(&source->before, row, values);
    source->before = *row;
}

double signal_wrap(double angle_rad) {
    return fabs(angle_rad) > 0.5 * UNICYCLE_RAD_PER_TURN
               ? remainder(angle_rad, UNICYCLE_RAD_PER_TURN)
               : angle_rad;
}

static void bring_near(double *angle_rad, double other_rad) {
    if (fabs(*angle_rad - other_rad) > 0.5 * UNICYCLE_RAD_PER_TURN && isfinite(*angle_rad)) {
        *angle_rad = other_rad + signal_wrap(*angle_rad - other_rad);
    }
}

void signal_source_unwrap(signal_source *source, signal_row *signals) {
    double *roll_rad = &signals->values[LOG_ROLL];
    if (!isfinite(*roll_rad)) {
        return;
    }
    bring_near(roll_rad, source->unwrapped_roll_rad);
    if (fabs(*roll_rad) > MOST_UNWRAPPED_RAD) {
        *roll_rad = signal_wrap(*roll_rad);
    }
    source->unwrapped_roll_rad = *roll_rad;
    bring_near(&signals->values[LOG_TRUE_ROLL], *roll_rad);
    for (size_t signal = SIGNAL_FUSED_ANGLE; signal < SIGNALS; signal += UNICYCLE_AXES) {
        bring_near(&signals->values[signal], *roll_rad);
    }
}

#define IMU_ANGLES(n) "imu" #n "_roll_rad", "imu" #n "_pitch_rad"

const char *signal_name(size_t signal) {
    static const char *const derived[SIGNALS - LOG_COLUMNS] = {
        "reaction_counts_per_s", "rolling_counts_per_s", "fused_roll_rad", "fused_pitch_rad",
        IMU_ANGLES(1),           IMU_ANGLES(2),          IMU_ANGLES(3),    IMU_ANGLES(4),
        IMU_ANGLES(5),           IMU_ANGLES(6),          IMU_ANGLES(7),    IMU_ANGLES(8)};
    static const struct span {
        size_t first;
        size_t last;
    } plotted[] = {
        {LOG_ROLL, LOG_TRUE_YAW},
        {LOG_TRUE_X, LOG_ROLLING_SPEED},
        {LOG_REACTION_CURRENT, LOG_ROLLING_CURRENT},
        {LOG_ROLL_GAIN, LOG_FALLS - 1},
    };
    if (signal >= LOG_COLUMNS) {
        return derived[signal - LOG_COLUMNS];
    }
    for (size_t i = 0; i < COUNT_OF(plotted); i++) {
        if (signal >= plotted[i].first && signal <= plotted[i].last) {
            return log_column_name(signal);
        }
    }
    return NULL;
}
