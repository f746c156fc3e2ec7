#include "log/unit_check.h"

#include "support/units.h"

#include <math.h>

#define HUGE_ACCEL_MPS2 (8.0 * UNICYCLE_MPS2_PER_G)
#define GYRO_RANGE_RADPS 70.0 /* 4000 deg/s, the widest range of MEMS gyros */
#define HALF_TURN_RAD 3.2
#define LYING_DOWN_RAD 0.7
#define SPAN_S 0.1
#define LONG_STEP_S 0.9 /* the milliseconds of a 1 kHz log are above it */

/* Degrees make a turn 57 times too large. A gyro's bias does so too at rest, but is slow. */
#define SUSPECT_TURN_RATIO 6.0
#define SUSPECT_RATE_RADPS 0.25

static void compare_turns(log_imu_evidence *imu, vec3 up, vec3 gyro, double step_s) {
    if (step_s < SPAN_S && imu->gyro_rows > 1) {
        imu->span_gyro_turn = vec3_add_scaled(imu->span_gyro_turn, step_s, vec3_cross(up, gyro));
        imu->span_s += step_s;
        if (imu->span_s < SPAN_S) {
            return;
        }
        imu->compared_s += imu->span_s;
        imu->gyro_turn_rad += vec3_length(imu->span_gyro_turn);
        imu->accel_turn_rad += vec3_angle(imu->span_start_up, up);
    }
    imu->span_s = 0.0;
    imu->span_start_up = up;
    imu->span_gyro_turn = (vec3){0};
}

static void add_imu(log_imu_evidence *imu, const double values[LOG_IMU_COLUMNS], double step_s) {
    const vec3 accel = vec3_load(values + LOG_IMU_ACCEL);
    const double size = vec3_length(accel);
    if (!isfinite(size) || size == 0.0) {
        return;
    }
    imu->accel_rows++;
    imu->near_one += size > 0.3 && size < 3.0;
    imu->huge += size > HUGE_ACCEL_MPS2;

    const vec3 gyro = vec3_load(values + LOG_IMU_GYRO);
    const double rate = vec3_length(gyro);
    if (rate * UNICYCLE_RAD_PER_DEG < GYRO_RANGE_RADPS) { /* possible in one unit or the other */
        imu->gyro_rows++;
        imu->beyond_range += rate > GYRO_RANGE_RADPS;
        compare_turns(imu, vec3_unit(accel), gyro, step_s);
    }
}

void log_unit_check_add(log_unit_check *check, const log_row *row) {
    check->steps += row->step_s > 0.0;
    check->long_steps += row->step_s > LONG_STEP_S;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        add_imu(&check->imus[imu], &row->values[LOG_IMU(imu)], row->step_s);
    }
    if (log_row_has(row, LOG_ROLL, UNICYCLE_AXES)) {
        const double angle = fmax(fabs(row->values[LOG_ROLL]), fabs(row->values[LOG_PITCH]));
        const bool armed = row->values[LOG_ARMED] == 1.0;
        check->angle_rows++;
        check->beyond_half_turn += angle > HALF_TURN_RAD;
        check->armed_rows += armed;
        check->armed_lying_down += armed && angle > LYING_DOWN_RAD;
    }
}

/* More than a share of the rows, and more than a few glitches unless it is all of them. */
static bool is_common(size_t count, size_t rows, double share) {
    return (double)count > share * (double)rows && (count > 3 || count == rows);
}

bool log_unit_check_passes(const log_unit_check *check, unicycle_error *cause) {
    for (size_t i = 0; i < UNICYCLE_MAX_IMUS; i++) {
        const log_imu_evidence *imu = &check->imus[i];
        if (is_common(imu->near_one, imu->accel_rows, 0.7)) {
            return unicycle_fail(cause,
                                 "the accelerations of IMU %zu look like g, not m/s^2; convert "
                                 "them, or end their names in _g instead of _mps2",
                                 i + 1);
        }
        if (is_common(imu->huge, imu->accel_rows, 0.7)) {
            return unicycle_fail(cause,
                                 "the accelerations of IMU %zu are mostly above 8 g; columns that "
                                 "end in _mps2 take m/s^2, and AX1 to AZ2 take g",
                                 i + 1);
        }
        if (is_common(imu->beyond_range, imu->gyro_rows, 0.05)) {
            return unicycle_fail(cause,
                                 "the rates of IMU %zu look like degrees a second, not rad/s; "
                                 "convert them, or end their names in _degps instead of _radps",
                                 i + 1);
        }
    }
    return !is_common(check->beyond_half_turn, check->angle_rows, 0.05) ||
           unicycle_fail(cause, "roll and pitch look like degrees, not radians; convert them, or "
                                "name them roll_deg and pitch_deg");
}

bool log_unit_check_is_plausible(const log_unit_check *check, unicycle_error *cause) {
    if (is_common(check->long_steps, check->steps, 0.7)) {
        return unicycle_fail(cause, "most rows are a second or more apart; if the time is not in "
                                    "seconds, name its column time_ms or time_us");
    }
    for (size_t i = 0; i < UNICYCLE_MAX_IMUS; i++) {
        const log_imu_evidence *imu = &check->imus[i];
        if (imu->gyro_turn_rad > SUSPECT_TURN_RATIO * imu->accel_turn_rad &&
            imu->gyro_turn_rad > SUSPECT_RATE_RADPS * imu->compared_s) {
            return unicycle_fail(cause,
                                 "the gyro of IMU %zu turns far more than its accelerometer does; "
                                 "is it in degrees a second, or the time in milliseconds? If so, "
                                 "end the names in _degps or _ms",
                                 i + 1);
        }
    }
    return !is_common(check->armed_lying_down, check->armed_rows, 0.1) ||
           unicycle_fail(cause, "roll and pitch are too large for a balancing robot; if they are "
                                "degrees, name them roll_deg and pitch_deg");
}
