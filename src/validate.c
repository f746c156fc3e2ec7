#include "validate.h"

#include "scalar.h"

static bool all_within(const float *values, size_t count, float low, float high) {
    for (size_t i = 0; i < count; i++) {
        if (!unicycle_within(values[i], low, high)) {
            return false;
        }
    }
    return true;
}

static bool all_below(const float *values, size_t count, float magnitude) {
    return all_within(values, count, -magnitude, magnitude);
}

bool unicycle_tuning_is_valid(const unicycle_tuning *tuning) {
    return unicycle_within(tuning->probe_duty, 0.0f, 0.5f) &&
           all_within(tuning->duty_limit, UNICYCLE_AXES, 0.0f, 1.0f) &&
           all_within(tuning->learning_duty_limit, UNICYCLE_AXES, 0.0f, 1.0f) &&
           unicycle_within(tuning->safety_angle_rad, 0.01f, 1.5f) &&
           unicycle_within(tuning->out_of_bounds_s, 0.0f, 1.0f) &&
           unicycle_within(tuning->episode_limit_s, 0.0f, 1e6f) &&
           unicycle_within(tuning->log_period_s, 0.0f, 3600.0f) &&
           unicycle_within(tuning->max_speed_mps, 0.0f, 10.0f);
}

static bool calibration_is_valid(const unicycle_imu_calibration *calibration) {
    return all_below(calibration->accel_offset_mps2, 3, UNICYCLE_GRAVITY_MPS2) &&
           all_within(calibration->accel_scale, 3, 0.5f, 2.0f) &&
           all_below(calibration->gyro_offset_radps, 3, 10.0f);
}

float unicycle_storable(float coefficient) {
    return unicycle_limit(coefficient, UNICYCLE_MAX_COEFFICIENT);
}

bool unicycle_policy_is_valid(const unicycle_policy *policy) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_axis_policy *part = &policy->axes[axis];
        if (!all_below(part->gain, UNICYCLE_AXIS_STATES, UNICYCLE_MAX_COEFFICIENT) ||
            !all_below(part->dynamics[0], UNICYCLE_AXIS_STATES + 1, UNICYCLE_MAX_COEFFICIENT) ||
            !all_below(part->dynamics[1], UNICYCLE_AXIS_STATES + 1, UNICYCLE_MAX_COEFFICIENT) ||
            !all_below(policy->published_gain[axis], UNICYCLE_PUBLISHED_STATES,
                       UNICYCLE_MAX_COEFFICIENT) ||
            !all_below(&part->friction_duty, 1, 1.0f) || !all_below(&part->balance_rad, 1, 0.5f) ||
            !unicycle_within(part->delay_s, 0.0f, 1.0f)) {
            return false;
        }
    }
    return true;
}

bool unicycle_settings_are_valid(const unicycle_settings *settings, size_t imu_count) {
    for (size_t imu = 0; imu < imu_count; imu++) {
        if (!calibration_is_valid(&settings->imus[imu])) {
            return false;
        }
    }
    return all_below(settings->level_rad, UNICYCLE_AXES, 0.5f) &&
           all_below(&settings->wiring.current_scale, 1, 100.0f) &&
           unicycle_tuning_is_valid(&settings->tuning) &&
           unicycle_policy_is_valid(&settings->policy);
}

bool unicycle_config_is_valid(const unicycle_config *config) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_wheel_config *wheel = &config->wheels[axis];
        if (wheel->counts_per_turn == 0 || (unsigned)wheel->drive > UNICYCLE_DRIVE_COAST ||
            !unicycle_within(wheel->no_load_speed_radps, 0.01f, 1e5f)) {
            return false;
        }
    }
    return unicycle_within(config->period_s, 0.001f, 0.02f) &&
           unicycle_within(config->wheel_radius_m, 0.001f, 10.0f) && config->imu_count >= 1 &&
           config->imu_count <= UNICYCLE_MAX_IMUS &&
           (unsigned)config->layout <= UNICYCLE_LAYOUT_PUBLISHED &&
           (unsigned)config->critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE &&
           unicycle_settings_are_valid(&config->settings, config->imu_count);
}
