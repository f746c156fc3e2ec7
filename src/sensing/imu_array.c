#include "imu_array.h"

#include "../math/elapsed_time.h"
#include "../math/scalar.h"
#include "sensing_tuning.h"

#include <string.h>

/* The age of a sample that never came. It is finite, so that a share of 0 cancels it. */
#define LONG_AGO_S 1e4f

unicycle_status unicycle_imu_array_init(unicycle_imu_array *array, unicycle_imu_channel *channels,
                                        const unicycle_config *config) {
    float found[UNICYCLE_MAX_IMUS];
    const float *weights = config->accel_weights;
    if (weights == NULL) {
        const unicycle_status status = unicycle_config_accel_weights(config, found);
        if (status != UNICYCLE_OK) {
            return status;
        }
        weights = found;
    }
    *array = (unicycle_imu_array){.timeout_s = NOTICE_LOSS_S - config->period_s};
    for (size_t i = 0; i < config->imu_count; i++) {
        channels[i] = (unicycle_imu_channel){0};
        channels[i].mount = config->mounts[i];
        channels[i].fusion_weight = weights[i];
        channels[i].age_s = LONG_AGO_S;
        channels[i].timeout_s = array->timeout_s;
    }
    return UNICYCLE_OK;
}

static uint32_t bits_of(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* A live sensor's noise changes this with every sample. */
static uint32_t fingerprint_of(const unicycle_imu_sample *sample) {
    const uint32_t odd = 0x9E3779B1u;
    uint32_t hash = bits_of(sample->accel_mps2[0]);
    hash = hash * odd + bits_of(sample->accel_mps2[1]);
    hash = hash * odd + bits_of(sample->accel_mps2[2]);
    hash = hash * odd + bits_of(sample->gyro_radps[0]);
    hash = hash * odd + bits_of(sample->gyro_radps[1]);
    return hash * odd + bits_of(sample->gyro_radps[2]);
}

static inline vec3 to_body(const unicycle_imu_mount *mount, vec3 a) {
    return (vec3){vec3_dot(vec3_load(mount->rotation[0]), a),
                  vec3_dot(vec3_load(mount->rotation[1]), a),
                  vec3_dot(vec3_load(mount->rotation[2]), a)};
}

/* Stores the sample in the channel, unless it cannot be true. */
static bool take_sample(const unicycle_imu_array *array, unicycle_imu_channel *channel,
                        const unicycle_imu_calibration *calibration,
                        const unicycle_imu_sample *sample) {
    const vec3 centred =
        vec3_sub(vec3_load(sample->accel_mps2), vec3_load(calibration->accel_offset_mps2));
    const vec3 accel =
        to_body(&channel->mount, vec3_multiply(vec3_load(calibration->accel_scale), centred));
    const vec3 gyro = to_body(&channel->mount, vec3_sub(vec3_load(sample->gyro_radps),
                                                        vec3_load(calibration->gyro_offset_radps)));
    const float max_jump = array->in_use != 0 ? MAX_GYRO_JUMP_RADPS : MAX_GYRO_RADPS;
    if (sample->clipped || !vec3_shorter(accel, MAX_ACCEL_MPS2) ||
        !vec3_shorter(vec3_sub(gyro, array->gyro_radps), max_jump)) {
        return false;
    }
    channel->accel_mps2 = accel;
    channel->gyro_radps = gyro;
    return true;
}

/* When an IMU is missing, the rest are averaged: that costs little, and has the least noise. */
static void reweigh(unicycle_imu_array *array, unicycle_imu_channel *channels, size_t count) {
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        used += (array->in_use >> i & 1u) != 0;
    }
    array->position_m = (vec3){0};
    for (size_t i = 0; i < count; i++) {
        unicycle_imu_channel *channel = &channels[i];
        channel->share = (array->in_use >> i & 1u) != 0 ? 1.0f / (float)used : 0.0f;
        channel->weight = used == count ? channel->fusion_weight : channel->share;
        array->position_m = vec3_add_scaled(array->position_m, channel->weight,
                                            vec3_load(channel->mount.position_m));
    }
}

static void fuse(unicycle_imu_array *array, const unicycle_imu_channel *channels, size_t count) {
    vec3 accel = {0};
    vec3 gyro = {0};
    float age_s = 0.0f;
    for (const unicycle_imu_channel *channel = channels; channel < channels + count; channel++) {
        accel = vec3_add_scaled(accel, channel->weight, channel->accel_mps2);
        gyro = vec3_add_scaled(gyro, channel->share, channel->gyro_radps);
        age_s += channel->share * channel->age_s;
    }
    array->accel_mps2 = accel;
    array->gyro_radps = gyro;
    array->age_s = age_s;
}

void unicycle_imu_array_step(unicycle_imu_array *array, unicycle_imu_channel *channels,
                             size_t count, const unicycle_imu_calibration *calibrations,
                             const unicycle_inputs *inputs, unicycle_state *state) {
    uint32_t in_use = 0;
    uint32_t fresh = 0;
    bool doubtful = false;
    for (size_t i = 0; i < count; i++) {
        unicycle_imu_channel *channel = &channels[i];
        const unicycle_imu_sample *sample = &inputs->imus[i];
        channel->age_s += state->dt_s;
        if ((uint32_t)sample->time_us != channel->seen_us) {
            channel->seen_us = (uint32_t)sample->time_us;
            const uint32_t fingerprint = fingerprint_of(sample);
            if (!take_sample(array, channel, &calibrations[i], sample)) {
                state->counters.bad_samples++;
                doubtful = true;
            } else if (fingerprint != channel->fingerprint) {
                channel->fingerprint = fingerprint;
                channel->age_s = unicycle_age_s(sample->time_us, inputs->time_us);
                fresh |= 1u << i;
            }
        }
        if (channel->age_s <= channel->timeout_s) {
            in_use |= 1u << i;
            doubtful |= channel->age_s > OVERDUE_S;
        } else {
            state->counters.imu_dropouts += array->in_use >> i & 1u;
        }
    }
    array->changed = in_use != array->in_use;
    array->in_use = in_use;
    array->fresh = fresh;
    array->doubtful = doubtful;
    if (array->changed) {
        reweigh(array, channels, count);
    }
    fuse(array, channels, count);
}
