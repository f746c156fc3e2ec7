#include <unicycle/tilt.h>

#include "fast_trig.h"

#define MAX_ACCEL_MPS2 1e5f
#define MAX_GYRO_RADPS 1e3f
#define MAX_GAP_S 1.0f

#define REST_SMOOTHING_S 0.5f
#define REST_GYRO_RADPS 0.035f
#define REST_ACCEL_MPS2 0.5f
#define REST_MAX_BIAS_RADPS 0.1f

unicycle_tilt_config unicycle_tilt_config_default(void) {
    return (unicycle_tilt_config){.time_constant_s = 3.0f, .bias_gain = 0.03f, .rest_s = 1.5f};
}

unicycle_status unicycle_tilt_configure(unicycle_tilt *tilt, const unicycle_tilt_config *config) {
    if (!unicycle_within(config->time_constant_s, 0.01f, 100.0f) ||
        !unicycle_within(config->bias_gain, 0.0f, 0.5f) || !(config->rest_s >= 0.0f)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    tilt->memory.config = *config;
    return UNICYCLE_OK;
}

unicycle_status unicycle_tilt_init(unicycle_tilt *tilt, const unicycle_tilt_config *config) {
    const unicycle_status status = unicycle_tilt_configure(tilt, config);
    if (status == UNICYCLE_OK) {
        *tilt = (unicycle_tilt){.up = {0.0f, 0.0f, 1.0f}, .memory.config = *config};
    }
    return status;
}

unicycle_status unicycle_tilt_set_bias(unicycle_tilt *tilt, const float bias_radps[3]) {
    const vec3 bias = vec3_load(bias_radps);
    if (!vec3_shorter(bias, MAX_GYRO_RADPS)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    vec3_store(tilt->gyro_bias_radps, bias);
    return UNICYCLE_OK;
}

static void learn_bias_at_rest(unicycle_tilt *tilt, vec3 accel, vec3 gyro, float dt_s) {
    unicycle_tilt_memory *memory = &tilt->memory;
    const float share = dt_s / (REST_SMOOTHING_S + dt_s);
    const vec3 gyro_change = vec3_sub(gyro, vec3_load(memory->mean_gyro_radps));
    const vec3 accel_change = vec3_sub(accel, vec3_load(memory->mean_accel_mps2));
    const vec3 mean = vec3_add_scaled(vec3_load(memory->mean_gyro_radps), share, gyro_change);
    vec3_store(memory->mean_gyro_radps, mean);
    vec3_store(memory->mean_accel_mps2,
               vec3_add_scaled(vec3_load(memory->mean_accel_mps2), share, accel_change));
    const bool still = vec3_square(gyro_change) < REST_GYRO_RADPS * REST_GYRO_RADPS &&
                       vec3_square(accel_change) < REST_ACCEL_MPS2 * REST_ACCEL_MPS2 &&
                       vec3_square(mean) < REST_MAX_BIAS_RADPS * REST_MAX_BIAS_RADPS;
    memory->still_s = still ? memory->still_s + dt_s : 0.0f;
    if (memory->still_s > memory->config.rest_s) {
        const vec3 bias = vec3_load(tilt->gyro_bias_radps);
        vec3_store(tilt->gyro_bias_radps,
                   vec3_add_scaled(bias, 0.2f * share, vec3_sub(mean, bias)));
    }
}

static void find_angles(unicycle_tilt *tilt, vec3 gravity, vec3 rate, float dt_s) {
    const float length = sqrtf(vec3_square(gravity));
    if (length > 1e-6f) {
        vec3_store(tilt->up, vec3_scale(1.0f / length, gravity));
    }
    const vec3 up = vec3_load(tilt->up);
    const float cos_pitch = sqrtf(up.y * up.y + up.z * up.z);
    const float secant = 1.0f / unicycle_max(cos_pitch, 1e-3f);
    const float yaw_rate = (up.y * rate.y + up.z * rate.z) * secant * secant;
    tilt->rates_radps = (unicycle_euler){
        .roll = rate.x - up.x * yaw_rate,
        .pitch = (up.z * rate.y - up.y * rate.z) * secant,
        .yaw = yaw_rate,
    };
    const float yaw_step = yaw_rate * dt_s + tilt->memory.yaw_carry_rad;
    const float yaw = tilt->angles_rad.yaw + yaw_step;
    tilt->memory.yaw_carry_rad = yaw_step - (yaw - tilt->angles_rad.yaw);
    tilt->angles_rad = (unicycle_euler){
        .roll = unicycle_atan2(up.y, up.z),
        .pitch = unicycle_atan2(-up.x, cos_pitch),
        .yaw = yaw,
    };
}

unicycle_status unicycle_tilt_update(unicycle_tilt *tilt, const float accel_mps2[3],
                                     const float gyro_radps[3], float dt_s) {
    unicycle_tilt_memory *memory = &tilt->memory;
    const vec3 accel = vec3_load(accel_mps2);
    const vec3 gyro = vec3_load(gyro_radps);
    if (!(vec3_square(accel) <= MAX_ACCEL_MPS2 * MAX_ACCEL_MPS2 &&
          vec3_square(gyro) <= MAX_GYRO_RADPS * MAX_GYRO_RADPS && dt_s >= 0.0f)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    if (dt_s > MAX_GAP_S) {
        memory->running_s = 0.0f;
        dt_s = 0.0f;
    }
    if (memory->config.rest_s > 0.0f) {
        learn_bias_at_rest(tilt, accel, gyro, dt_s);
    }
    const vec3 rate = vec3_sub(gyro, vec3_load(tilt->gyro_bias_radps));
    const unicycle_rotation turn = unicycle_rotation_by(vec3_scale(-dt_s, rate));
    vec3 gravity = unicycle_rotate(&turn, vec3_load(memory->gravity_mps2));
    vec3 drift = unicycle_rotate(&turn, vec3_load(memory->gravity_rate_mps3));
    const float tau = memory->config.time_constant_s;
    const vec3 error = vec3_sub(accel, gravity);
    if (memory->running_s < tau) {
        memory->running_s += dt_s + 1e-9f;
        gravity = vec3_add_scaled(gravity, (dt_s + 1e-9f) / memory->running_s, error);
    } else {
        const float step = unicycle_min(dt_s / tau, 0.25f);
        drift = vec3_add_scaled(drift, 2.0f * step, vec3_sub(vec3_scale(1.0f / tau, error), drift));
        gravity = vec3_add_scaled(gravity, step * tau, drift);
        const float gain = memory->config.bias_gain * step / UNICYCLE_GRAVITY_MPS2;
        vec3_store(tilt->gyro_bias_radps, vec3_add_scaled(vec3_load(tilt->gyro_bias_radps), gain,
                                                          vec3_cross(vec3_load(tilt->up), drift)));
    }
    vec3_store(memory->gravity_mps2, gravity);
    vec3_store(memory->gravity_rate_mps3, drift);
    find_angles(tilt, gravity, rate, dt_s);
    return UNICYCLE_OK;
}
