#include "validate.h"

#include "../math/scalar.h"
#include "../math/vec3.h"

#define MAX_IMU_DISTANCE_M 1e3f
#define MAX_FENCE_M 1e6f
#define MAX_SUPPLY_V 1e3f
/* Lets a rotation pass that was typed with two digits. */
#define ROTATION_TOLERANCE 0.05f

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

/* The rows of a rotation have length 1, and each is the cross product of the next two. */
static bool mount_is_valid(const unicycle_imu_mount *mount) {
    for (size_t i = 0; i < 3; i++) {
        const vec3 row = vec3_load(mount->rotation[i]);
        const vec3 cross = vec3_cross(vec3_load(mount->rotation[(i + 1) % 3]),
                                      vec3_load(mount->rotation[(i + 2) % 3]));
        if (!(fabsf(vec3_square(row) - 1.0f) < ROTATION_TOLERANCE) ||
            !vec3_shorter(vec3_sub(row, cross), ROTATION_TOLERANCE) ||
            !(fabsf(mount->position_m[i]) <= MAX_IMU_DISTANCE_M)) {
            return false;
        }
    }
    return true;
}

static bool imus_are_valid(const unicycle_config *config) {
    if (config->imu_count < 1 || config->imu_count > UNICYCLE_MAX_IMUS) {
        return false;
    }
    float sum = 0.0f;
    for (size_t i = 0; i < config->imu_count; i++) {
        if (!mount_is_valid(&config->mounts[i])) {
            return false;
        }
        sum += config->accel_weights != NULL ? config->accel_weights[i] : 0.0f;
    }
    return config->accel_weights == NULL || fabsf(sum - 1.0f) < 1e-3f;
}

static bool wheel_is_valid(const unicycle_wheel_config *wheel) {
    return wheel->counts_per_turn != 0 && (unsigned)wheel->drive <= UNICYCLE_DRIVE_TORQUE &&
           unicycle_within(wheel->no_load_speed_radps, 0.01f, 1e5f);
}

static bool battery_is_valid(const unicycle_config *config) {
    return unicycle_within(config->battery_v, 0.0f, MAX_SUPPLY_V) &&
           unicycle_within(config->battery_low_v, 0.0f, MAX_SUPPLY_V) &&
           (config->battery_warning_v == 0.0f ||
            unicycle_within(config->battery_warning_v, config->battery_low_v, MAX_SUPPLY_V));
}

static bool stand_up_is_valid(const unicycle_stand_up_config *stand_up) {
    return stand_up->when == UNICYCLE_STAND_UP_OFF ||
           ((unsigned)stand_up->when <= UNICYCLE_STAND_UP_AUTOMATIC && stand_up->tries <= 10 &&
            unicycle_within(stand_up->rest_rad[UNICYCLE_ROLL], 0.1f, 1.4f) &&
            unicycle_within(stand_up->rest_rad[UNICYCLE_PITCH], 0.1f, 1.4f));
}

bool unicycle_config_is_valid(const unicycle_config *config) {
    return config != NULL && wheel_is_valid(&config->wheels[UNICYCLE_REACTION]) &&
           wheel_is_valid(&config->wheels[UNICYCLE_ROLLING]) &&
           unicycle_within(config->period_s, 0.001f, 0.02f) &&
           unicycle_within(config->wheel_radius_m, 0.001f, 10.0f) &&
           unicycle_within(config->fence_m, 0.0f, MAX_FENCE_M) && imus_are_valid(config) &&
           battery_is_valid(config) && (unsigned)config->layout <= UNICYCLE_LAYOUT_PUBLISHED &&
           (unsigned)config->critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE &&
           stand_up_is_valid(&config->stand_up) &&
           unicycle_settings_are_valid(&config->settings, config->imu_count);
}
