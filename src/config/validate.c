#include "validate.h"

#include "../math/scalar.h"

/* The range of `count` floats, from `offset` bytes into a struct. */
typedef struct rule {
    uint16_t offset;
    uint16_t count;
    float low, high;
} rule;

#define LARGEST UNICYCLE_MAX_COEFFICIENT

static const rule tuning_rules[] = {
    {offsetof(unicycle_tuning, probe_duty), 1, 0.0f, 0.5f},
    {offsetof(unicycle_tuning, duty_limit), UNICYCLE_AXES, 0.0f, 1.0f},
    {offsetof(unicycle_tuning, learning_duty_limit), UNICYCLE_AXES, 0.0f, 1.0f},
    {offsetof(unicycle_tuning, safety_angle_rad), 1, 0.01f, 1.5f},
    {offsetof(unicycle_tuning, out_of_bounds_s), 1, 0.0f, 1.0f},
    {offsetof(unicycle_tuning, episode_limit_s), 1, 0.0f, 1e6f},
    {offsetof(unicycle_tuning, log_period_s), 1, 0.0f, 3600.0f},
    {offsetof(unicycle_tuning, max_speed_mps), 1, 0.0f, 10.0f},
};

static const rule calibration_rules[] = {
    {offsetof(unicycle_imu_calibration, accel_offset_mps2), 3, -UNICYCLE_GRAVITY_MPS2,
     UNICYCLE_GRAVITY_MPS2},
    {offsetof(unicycle_imu_calibration, accel_scale), 3, 0.5f, 2.0f},
    {offsetof(unicycle_imu_calibration, gyro_offset_radps), 3, -10.0f, 10.0f},
};

static const rule axis_rules[] = {
    {offsetof(unicycle_axis_policy, gain), UNICYCLE_AXIS_STATES, -LARGEST, LARGEST},
    {offsetof(unicycle_axis_policy, dynamics), 2 * (UNICYCLE_AXIS_STATES + 1), -LARGEST, LARGEST},
    {offsetof(unicycle_axis_policy, friction_duty), 1, -1.0f, 1.0f},
    {offsetof(unicycle_axis_policy, balance_rad), 1, -0.5f, 0.5f},
    {offsetof(unicycle_axis_policy, delay_s), 1, 0.0f, 1.0f},
};

static const rule policy_rules[] = {
    {offsetof(unicycle_policy, published_gain), UNICYCLE_AXES *UNICYCLE_PUBLISHED_STATES, -LARGEST,
     LARGEST},
};

static const rule settings_rules[] = {
    {offsetof(unicycle_settings, level_rad), UNICYCLE_AXES, -0.5f, 0.5f},
    {offsetof(unicycle_settings, wiring.current_scale), 1, -100.0f, 100.0f},
};

static bool obeys(const void *object, const rule *rules, size_t rules_bytes) {
    for (const rule *next = rules; next < rules + rules_bytes / sizeof *rules; next++) {
        const float *values = (const void *)((const char *)object + next->offset);
        for (size_t i = 0; i < next->count; i++) {
            if (!unicycle_within(values[i], next->low, next->high)) {
                return false;
            }
        }
    }
    return true;
}

bool unicycle_tuning_is_valid(const unicycle_tuning *tuning) {
    return obeys(tuning, tuning_rules, sizeof tuning_rules);
}

float unicycle_storable(float coefficient) {
    return unicycle_limit(coefficient, LARGEST);
}

static bool policy_is_valid(const unicycle_policy *policy) {
    return obeys(&policy->axes[UNICYCLE_ROLL], axis_rules, sizeof axis_rules) &&
           obeys(&policy->axes[UNICYCLE_PITCH], axis_rules, sizeof axis_rules) &&
           obeys(policy, policy_rules, sizeof policy_rules);
}

bool unicycle_settings_are_valid(const unicycle_settings *settings, size_t imu_count) {
    for (size_t imu = 0; imu < imu_count; imu++) {
        if (!obeys(&settings->imus[imu], calibration_rules, sizeof calibration_rules)) {
            return false;
        }
    }
    return obeys(settings, settings_rules, sizeof settings_rules) &&
           unicycle_tuning_is_valid(&settings->tuning) && policy_is_valid(&settings->policy);
}

/* Working the weights out checks the positions, so with given weights that is done here. */
static bool accel_weights_are_valid(const unicycle_config *config) {
    static const rule position = {offsetof(unicycle_imu_mount, position_m), 3, -1e3f, 1e3f};
    float sum = 0.0f;
    for (size_t i = 0; i < config->imu_count; i++) {
        if (!obeys(&config->mounts[i], &position, sizeof position)) {
            return false;
        }
        sum += config->accel_weights[i];
    }
    return fabsf(sum - 1.0f) < 1e-3f;
}

static bool wheel_is_valid(const unicycle_wheel_config *wheel) {
    return wheel->counts_per_turn != 0 && (unsigned)wheel->drive <= UNICYCLE_DRIVE_COAST &&
           unicycle_within(wheel->no_load_speed_radps, 0.01f, 1e5f);
}

bool unicycle_config_is_valid(const unicycle_config *config) {
    return wheel_is_valid(&config->wheels[UNICYCLE_REACTION]) &&
           wheel_is_valid(&config->wheels[UNICYCLE_ROLLING]) &&
           unicycle_within(config->period_s, 0.001f, 0.02f) &&
           unicycle_within(config->wheel_radius_m, 0.001f, 10.0f) && config->imu_count >= 1 &&
           config->imu_count <= UNICYCLE_MAX_IMUS &&
           (unsigned)config->layout <= UNICYCLE_LAYOUT_PUBLISHED &&
           (unsigned)config->critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE &&
           (config->accel_weights == NULL || accel_weights_are_valid(config)) &&
           unicycle_settings_are_valid(&config->settings, config->imu_count);
}
