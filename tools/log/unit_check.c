#include "log/unit_check.h"

#include "support/units.h"

#include <math.h>

#define HUGE_ACCEL_MPS2 (8.0 * UNICYCLE_MPS2_PER_G)
#define HALF_TURN_RAD 3.2
#define LYING_DOWN_RAD 0.7
#define LONG_STEP_S 0.9 /* the milliseconds of a 1 kHz log are above it */

/* A gyro is off if its turning follows the accelerometer's this closely, but not in size. */
#define SURE_CORRELATION 0.9
#define SURE_TURN_RAD 0.05
#define OFF_FACTOR 1.4

static void add_imu(log_imu_evidence *imu, const double values[LOG_IMU_COLUMNS], double step_s) {
    const vec3 accel = vec3_load(values + LOG_IMU_ACCEL);
    const double size = vec3_length(accel);
    if (!isfinite(size) || size == 0.0) {
        return;
    }
    imu->accel_rows++;
    imu->near_one += size > LOG_LEAST_GRAVITY && size < 3.0;
    imu->huge += size > HUGE_ACCEL_MPS2;

    imu->tiny += size <= LOG_LEAST_GRAVITY;

    const vec3 gyro = vec3_load(values + LOG_IMU_GYRO);
    const double rate = vec3_length(gyro);
    const bool possible = rate * UNICYCLE_RAD_PER_DEG < LOG_GYRO_RANGE_RADPS; /* in some unit */
    imu->gyro_rows += possible;
    imu->beyond_range += possible && rate > LOG_GYRO_RANGE_RADPS;
    log_evidence_add(&imu->motion, accel, possible ? gyro : (vec3){NAN, NAN, NAN}, step_s);
}

void log_unit_check_add(log_unit_check *check, const log_row *row) {
    check->steps += row->step_s > 0.0;
    check->long_steps += row->step_s > LONG_STEP_S;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        if (!isnan(row->values[LOG_IMU(imu)])) {
            add_imu(&check->imus[imu], &row->values[LOG_IMU(imu)], row->step_s);
        }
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

/* One dead accelerometer among several is for the report to tell of. */
static bool lacks_gravity(const log_unit_check *check) {
    size_t present = 0;
    size_t lacking = 0;
    for (const log_imu_evidence *imu = check->imus; imu < check->imus + UNICYCLE_MAX_IMUS; imu++) {
        present += imu->accel_rows > 0;
        lacking +=
            is_common(imu->tiny, imu->accel_rows, 0.5) || log_evidence_is_weightless(&imu->motion);
    }
    return present > 0 && lacking == present && check->armed_rows == 0;
}

/* A balancing robot's accelerations follow its turning in a way of their own. */
static bool gyro_fits(const log_imu_evidence *imu, size_t number, bool balances,
                      unicycle_error *cause) {
    const log_turn_fit fit = log_evidence_fit_turns(&imu->motion);
    const bool sure =
        !balances && fabs(fit.correlation) > SURE_CORRELATION && fit.accel_turn_rad > SURE_TURN_RAD;
    if (fit.gyro_turns_far_more) {
        return unicycle_fail(
            cause,
            "the gyro of IMU %zu turns far more than its accelerometer does; "
            "is it in degrees a second, or the time in milliseconds? If so, "
            "end the names in _degps or _ms, or give --columns gyro:degps or time:ms",
            number);
    }
    return !sure || (fit.radps_per_unit < OFF_FACTOR && fit.radps_per_unit > 1.0 / OFF_FACTOR) ||
           unicycle_fail(cause,
                         "the accelerometer of IMU %zu turns %.3g times as far as its gyro says; "
                         "check the gyro's unit and signs, and the time's unit or rate",
                         number, fit.radps_per_unit);
}

bool log_unit_check_passes(const log_unit_check *check, unicycle_error *cause) {
    if (lacks_gravity(check)) {
        return unicycle_fail(cause, LOG_NO_GRAVITY);
    }
    for (size_t i = 0; i < UNICYCLE_MAX_IMUS; i++) {
        const log_imu_evidence *imu = &check->imus[i];
        if (is_common(imu->near_one, imu->accel_rows, 0.7)) {
            return unicycle_fail(
                cause,
                "the accelerations of IMU %zu look like g, not m/s^2; convert "
                "them, or end their names in _g instead of _mps2, or give --columns accel:g",
                i + 1);
        }
        if (is_common(imu->huge, imu->accel_rows, 0.7)) {
            return unicycle_fail(cause,
                                 "the accelerations of IMU %zu are mostly above 8 g; columns that "
                                 "end in _mps2 take m/s^2, and AX1 to AZ2 take g; --columns "
                                 "accel:UNIT gives another",
                                 i + 1);
        }
        if (is_common(imu->beyond_range, imu->gyro_rows, 0.05)) {
            return unicycle_fail(cause,
                                 "the rates of IMU %zu look like degrees a second, not rad/s; "
                                 "convert them, or end their names in _degps instead of _radps, or "
                                 "give --columns gyro:degps",
                                 i + 1);
        }
    }
    return !is_common(check->beyond_half_turn, check->angle_rows, 0.05) ||
           unicycle_fail(cause, "roll and pitch look like degrees, not radians; convert them, or "
                                "name them roll_deg and pitch_deg");
}

bool log_unit_check_is_plausible(const log_unit_check *check, unicycle_error *cause) {
    if (is_common(check->long_steps, check->steps, 0.7)) {
        return unicycle_fail(
            cause, "most rows are a second or more apart; if the time is not in "
                   "seconds, name its column time_ms or time_us, or give --columns time:ms");
    }
    for (size_t i = 0; i < UNICYCLE_MAX_IMUS; i++) {
        if (!gyro_fits(&check->imus[i], i + 1, check->armed_rows > 0, cause)) {
            return false;
        }
    }
    return !is_common(check->armed_lying_down, check->armed_rows, 0.1) ||
           unicycle_fail(cause, "roll and pitch are too large for a balancing robot; if they are "
                                "degrees, name them roll_deg and pitch_deg");
}
