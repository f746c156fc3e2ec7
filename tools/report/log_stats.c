#include "report/log_stats.h"

#include <math.h>

#define SATURATED_SHARE 0.99 /* of the duty limit */
#define SPENT_SHARE 0.8      /* of the duty limit, or of the no-load speed */
#define RUNAWAY_S 0.5
#define LEAST_DEAD_BAND 0.09 /* friction alone shows as less */
#define WIDEST_DEAD_BAND 0.3

/* The telemetry line has no probe, but its counts j and k move only while there is one. */
#define LESSON_LINGERS_S 0.3
#define ASSUMED_PROBE_DUTY 0.3

/* Welford's update, for an angle: it counts from the mean by the shorter way round. */
static void add_to_spread(log_stats_spread *spread, double angle_rad) {
    if (isfinite(angle_rad)) {
        const double difference = signal_wrap(angle_rad - spread->mean);
        const double step = difference / (double)++spread->count;
        spread->mean += step;
        spread->squares += difference * (difference - step);
    }
}

static void add_tilt(log_stats_tilt *tilt, const double values[SIGNALS]) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        add_to_spread(&tilt->angles[axis], values[LOG_ROLL + axis]);
        add_to_spread(&tilt->errors[axis], values[LOG_ROLL + axis] - values[LOG_TRUE_ROLL + axis]);
    }
}

double log_stats_deviation(const log_stats_spread *spread) {
    return spread->count > 0 ? sqrt(spread->squares / (double)spread->count) : NAN;
}

double log_stats_rms(const log_stats_spread *spread) {
    return hypot(spread->mean, log_stats_deviation(spread));
}

const unrest *log_stats_unrest(const log_stats *sums, size_t axis) {
    bool banded = sums->armed_s > DEAD_BAND_LONGEST_STEP_S * (double)sums->armed_rows; /* may be */
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        banded |= dead_band_duty(&sums->wheels[wheel].dead_band) > LEAST_DEAD_BAND;
    }
    return banded ? &sums->wheels[axis].outer_unrest : &sums->wheels[axis].unrest;
}

static void watch_wheel(log_stats *sums, size_t axis, const double values[SIGNALS], double step_s) {
    const unicycle_robot_wheel *known = sums->robot ? &sums->robot->wheels[axis] : NULL;
    const double duty = values[LOG_REACTION_DUTY + axis] / (known ? known->duty_limit : 1.0);
    const double speed =
        known ? values[LOG_REACTION_SPEED + axis] / known->no_load_speed_radps : NAN;
    const double effort = isnan(speed) ? duty : speed;
    log_stats_wheel *wheel = &sums->wheels[axis];
    wheel->saturated_rows += fabs(duty) >= SATURATED_SHARE;

    const bool is_spent = fabs(effort) > SPENT_SHARE;
    const bool goes_on = is_spent && effort * wheel->spent_s >= 0.0;
    wheel->spent_s = goes_on ? wheel->spent_s + copysign(step_s, effort) : 0.0;
    if (fabs(wheel->spent_s) > RUNAWAY_S && !wheel->ran_away) {
        wheel->ran_away = true;
        wheel->ran_away_at_s = values[LOG_TIME] - fabs(wheel->spent_s);
    }
}

static void watch_learning(log_stats *sums, const double values[SIGNALS]) {
    for (size_t i = 0; i < 2; i++) {
        const double count = values[LOG_POLICY_UPDATES + i];
        if (count > sums->learning_counts[i]) {
            sums->learning_until_s = values[LOG_TIME] + LESSON_LINGERS_S;
        }
        sums->learning_counts[i] = isnan(count) ? sums->learning_counts[i] : count;
    }
}

static void watch_drive(log_stats *sums, size_t axis, const double values[SIGNALS], double step_s) {
    log_stats_wheel *wheel = &sums->wheels[axis];
    const bool armed = values[LOG_ARMED] != 0.0;
    const double duty = armed ? values[LOG_REACTION_DUTY + axis] : NAN;
    const double speed = values[LOG_REACTION_SPEED + axis];
    dead_band_add(&wheel->dead_band, duty, isnan(speed) ? values[SIGNAL_COUNT_RATE + axis] : speed,
                  values[LOG_ROLL + axis], step_s);
    double probe = values[LOG_ROLL_PROBE + axis];
    if (isnan(probe)) {
        /* The original firmware, which sends no duties, learns all the time. */
        probe =
            values[LOG_TIME] < sums->learning_until_s && !isnan(duty) ? ASSUMED_PROBE_DUTY : 0.0;
    }
    if (armed) {
        unrest_add(&wheel->unrest, duty, probe, values[LOG_TIME], step_s);
        const double outer =
            fabs(duty) <= WIDEST_DEAD_BAND ? 0.0 : duty - copysign(WIDEST_DEAD_BAND, duty);
        unrest_add(&wheel->outer_unrest, outer, probe, values[LOG_TIME], step_s);
    } else {
        unrest_pause(&wheel->unrest);
        unrest_pause(&wheel->outer_unrest);
    }
}

static vec3 widen(const float vector[3]) {
    return (vec3){vector[0], vector[1], vector[2]};
}

static void compare_imu(log_stats_imu *sums, const log_body_sample *first,
                        const log_body_sample *other) {
    if (first->has_accel && other->has_accel) {
        sums->accel_sum_mps2 = vec3_add(sums->accel_sum_mps2, widen(other->accel_mps2));
        sums->first_accel_sum_mps2 = vec3_add(sums->first_accel_sum_mps2, widen(first->accel_mps2));
    }
    if (first->has_gyro && other->has_gyro) {
        const vec3 a = widen(first->gyro_radps);
        const vec3 b = widen(other->gyro_radps);
        const double squares = vec3_dot(a, a) + vec3_dot(b, b);
        sums->gyro_rows++;
        sums->gyro_squares += squares;
        sums->gyro_difference_squares += squares - 2.0 * vec3_dot(a, b);
    }
}

static void check_numbers(log_stats *sums, const log_row *row) {
    bool infinite = false;
    bool has_covariance = false;
    bool negative = false;
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        infinite |= fabs(row->values[column]) == INFINITY;
    }
    for (size_t i = 0; i < UNICYCLE_COVARIANCE_COUNT; i++) {
        has_covariance |= !isnan(row->values[LOG_COVARIANCE + i]);
        negative |= row->values[LOG_COVARIANCE + i] < 0.0;
    }
    if (isfinite(row->values[LOG_CHANGES])) {
        sums->largest_change = fmax(sums->largest_change, row->values[LOG_CHANGES]);
    }
    sums->infinite_rows += infinite;
    sums->covariance_rows += has_covariance;
    sums->negative_covariance_rows += negative;
}

void log_stats_add(log_stats *sums, const log_row *row, const signal_row *signals) {
    const double *values = signals->values;
    const bool armed = values[LOG_ARMED] != 0.0;
    sums->rows++;
    sums->armed_rows += armed;
    sums->armed_s += armed ? row->step_s : 0.0;
    check_numbers(sums, row);
    add_tilt(&sums->all, values);
    if (values[LOG_ARMED] > 0.0) {
        add_tilt(&sums->armed, values);
    }
    watch_learning(sums, values);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        watch_drive(sums, axis, values, row->step_s);
        if (armed) {
            watch_wheel(sums, axis, values, row->step_s);
        } else {
            sums->wheels[axis].spent_s = 0.0;
        }
    }
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        sums->imus[imu].silent_rows += log_imu_is_silent(row, imu);
        compare_imu(&sums->imus[imu], &signals->imus[0], &signals->imus[imu]);
    }
}
