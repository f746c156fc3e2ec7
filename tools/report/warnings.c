#include "report/warnings.h"

#include "report/json_text.h"
#include "support/array.h"
#include "support/units.h"
#include "support/vector.h"

#define DIVERGED_CHANGE 1e6
#define SATURATED_PERCENT 2.0
#define DIRECTIONS_APART_DEG 5.0
#define SIZES_APART_PERCENT 8.0
#define GYROS_APART_SHARE 0.3
#define GYRO_NOISE_RADPS 0.1
/* A dead band is worth a word if it is large, or if it may be why the axis does not come to rest.
 */
#define LARGE_DEAD_BAND 0.29
#define SUSPECT_DEAD_BAND 0.09

#define WARN(list, ...) cJSON_AddItemToArray(list, sentence(__VA_ARGS__))

static double percent(size_t part, size_t whole) {
    return whole > 0 ? 100.0 * (double)part / (double)whole : 0.0;
}

static const char *plural(double count) {
    return count == 1.0 ? "" : "s";
}

static void warn_of_numbers(cJSON *list, const log_stats *sums) {
    if (sums->negative_covariance_rows > 0) {
        WARN(list,
             "The covariance is negative in %.0f%% of the rows (%zu of %zu). The RLS has lost "
             "positive definiteness, so what it learned cannot be trusted.",
             percent(sums->negative_covariance_rows, sums->covariance_rows),
             sums->negative_covariance_rows, sums->covariance_rows);
    }
    if (sums->largest_change > DIVERGED_CHANGE) {
        WARN(list, "The critic diverges: its changes reach %.1e, where they should die away.",
             sums->largest_change);
    }
    if (sums->infinite_rows > 0) {
        WARN(list, "A value is infinite in %zu of %zu rows. The plots leave such values out.",
             sums->infinite_rows, sums->rows);
    }
}

static const char *meaning_of_falls(const event_finder *events) {
    if (isnan(events->first_gain)) {
        return "Unless it was pushed or had no policy yet, run the self-test.";
    }
    return events->first_gain == 0.0
               ? "A robot that learns from zero falls a few times at first."
               : "It started with a gain, so look for a push, a fault or a wrong robot file.";
}

static void warn_of_events(cJSON *list, const event_finder *events) {
    const struct {
        event_kind kind;
        const char *noun;
        const char *meaning;
    } kinds[] = {
        {EVENT_FALL, "fall", meaning_of_falls(events)},
        {EVENT_FAULT, "fault",
         "A fault is a late tick, an IMU dropping out or a bad sample; the console's `status` "
         "counts each kind."},
        {EVENT_STALL, "stall", "The loop took several times its usual tick."},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const double count = events->counts[kinds[i].kind];
        if (count > 0.0) {
            WARN(list, "%.6g %s%s, %sat %.2f s. %s", count, kinds[i].noun, plural(count),
                 count == 1.0 ? "" : "the first ", events->first_s[kinds[i].kind],
                 kinds[i].meaning);
        }
    }
    const double gaps = events->counts[EVENT_GAP];
    if (gaps > 0.0) {
        WARN(list,
             "%.6g gap%s between rows, of up to %.3g s, from %.2f s on. The link dropped lines, "
             "or the loop stalled.",
             gaps, plural(gaps), events->longest_gap_s, events->first_s[EVENT_GAP]);
    }
}

static const char *wheel_name(size_t axis) {
    return axis == UNICYCLE_ROLL ? "reaction" : "rolling";
}

static void warn_of_axis(cJSON *list, const log_stats *sums, size_t axis) {
    const char *name = wheel_name(axis);
    const log_stats_wheel *wheel = &sums->wheels[axis];
    const double saturated = percent(wheel->saturated_rows, sums->armed_rows);
    if (wheel->ran_away) {
        WARN(list,
             "The %s wheel runs away at %.2f s: it stays near its limit, with little torque left "
             "to balance. Check the level point and the motor's direction.",
             name, wheel->ran_away_at_s);
    }
    if (saturated > SATURATED_PERCENT) {
        WARN(list,
             "The %s motor's duty is saturated in %.0f%% of the armed rows. The gains may be too "
             "high, or the battery low.",
             name, saturated);
    }
}

static void warn_of_drive(cJSON *list, const log_stats *sums, size_t index) {
    const char *name = wheel_name(index);
    const unrest *axis = log_stats_unrest(sums, index);
    if (unrest_chatters(axis)) {
        WARN(list,
             "The %s motor chatters for %.0f s, from %.1f s on: its duty swings by %.2f RMS or "
             "more, "
             "at about %.0f Hz in this log. Look for play in the gears, a frame or an IMU mount "
             "that flexes, or a slow filter in the IMU.",
             name, axis->chatter_s, axis->chatter_from_s, axis->chatter_duty, axis->chatter_hz);
    }
    const double dead_band = dead_band_duty(&sums->wheels[index].dead_band);
    const bool restless = unrest_chatters(axis) || unrest_probes_endlessly(axis);
    if (dead_band > (restless ? SUSPECT_DEAD_BAND : LARGE_DEAD_BAND)) {
        WARN(list,
             "The %s motor has a dead band: the wheel hardly answers a duty below about %.2f. "
             "Lower `pwm_hz`, use a driver that brakes or loses less voltage, or check the gears "
             "for friction.",
             name, dead_band);
    }
}

static void warn_of_probing(cJSON *list, const log_stats *sums) {
    const unrest *roll = &sums->wheels[UNICYCLE_ROLL].unrest;
    const unrest *pitch = &sums->wheels[UNICYCLE_PITCH].unrest;
    const unrest *worse = roll->late_probing_s > pitch->late_probing_s ? roll : pitch;
    if (unrest_probes_endlessly(worse)) {
        WARN(list,
             "Probing does not end: it runs in %.0f of the last %.0f armed seconds, and shakes the "
             "robot. No model fits it for long, so look for a dead band, play, loose parts or a "
             "cable that pulls. If it stands well, `set learn 0` keeps the policy and stops the "
             "probe.",
             worse->late_probing_s, worse->late_s);
    }
}

/* Without a robot the IMUs have no common frame, and only the size of gravity can be compared. */
static void warn_of_disagreement(cJSON *list, const log_stats_imu *imu, size_t number,
                                 bool mounted) {
    const double first_size = vec3_length(imu->first_accel_sum_mps2);
    const double size_percent =
        first_size > 0.0 ? 100.0 * fabs(vec3_length(imu->accel_sum_mps2) / first_size - 1.0) : 0.0;
    const double apart_deg =
        vec3_angle(imu->accel_sum_mps2, imu->first_accel_sum_mps2) / UNICYCLE_RAD_PER_DEG;
    const double gyro_noise = (double)imu->gyro_rows * GYRO_NOISE_RADPS * GYRO_NOISE_RADPS;
    if (size_percent > SIZES_APART_PERCENT) {
        WARN(list,
             "IMUs 1 and %zu disagree on the size of gravity by %.0f%%. Calibrate the "
             "accelerometers.",
             number, size_percent);
    }
    if (mounted && apart_deg > DIRECTIONS_APART_DEG) {
        WARN(list,
             "IMUs 1 and %zu disagree on the vertical by %.0f degrees. Check their mounts in the "
             "robot file; `unicycle calibrate` measures them.",
             number, apart_deg);
    } else if (mounted && imu->gyro_difference_squares >
                              fmax(GYROS_APART_SHARE * imu->gyro_squares, gyro_noise)) {
        WARN(list,
             "IMUs 1 and %zu disagree on how the robot turns. One is frozen, or not mounted as "
             "the robot file says; `unicycle calibrate` measures the mounts.",
             number);
    }
}

cJSON *warnings_about_robot(const log_stats *sums, const event_finder *events) {
    cJSON *list = cJSON_CreateArray();
    warn_of_numbers(list, sums);
    warn_of_events(list, events);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        warn_of_axis(list, sums, axis);
        warn_of_drive(list, sums, axis);
    }
    warn_of_probing(list, sums);
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        if (sums->imus[imu].silent_rows > 0) {
            WARN(list, "IMU %zu is silent in %zu of %zu rows. Check its wiring.", imu + 1,
                 sums->imus[imu].silent_rows, sums->rows);
        }
        warn_of_disagreement(list, &sums->imus[imu], imu + 1, sums->robot != NULL);
    }
    return list;
}
