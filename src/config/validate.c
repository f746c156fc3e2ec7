#include "validate.h"

#include "../math/scalar.h"

#define MAX_IMU_DISTANCE_M 1e3f

float unicycle_storable(float coefficient) {
    return unicycle_limit(coefficient, UNICYCLE_MAX_COEFFICIENT);
}

static bool is_in_range(const unicycle_setting *setting, const unicycle_settings *settings) {
    for (size_t i = 0; i < setting->count; i++) {
        if (!unicycle_setting_allows(setting, unicycle_setting_get(setting, settings, i))) {
            return false;
        }
    }
    return true;
}

bool unicycle_tuning_is_valid(const unicycle_tuning *tuning) {
    const unicycle_settings settings = {.tuning = *tuning};
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        if (unicycle_setting_is_tuning(setting) && !is_in_range(setting, &settings)) {
            return false;
        }
    }
    return true;
}

bool unicycle_settings_are_valid(const unicycle_settings *settings, size_t imu_count) {
    for (size_t row = 0; row < unicycle_setting_count; row++) {
        const unicycle_setting *setting = &unicycle_setting_table[row];
        if (imu_count >= setting->imus_needed && !is_in_range(setting, settings)) {
            return false;
        }
    }
    return true;
}

/* Working the weights out checks the positions, so with given weights that is done here. */
static bool accel_weights_are_valid(const unicycle_config *config) {
    float sum = 0.0f;
    for (size_t i = 0; i < config->imu_count; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            if (!(fabsf(config->mounts[i].position_m[axis]) <= MAX_IMU_DISTANCE_M)) {
                return false;
            }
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
