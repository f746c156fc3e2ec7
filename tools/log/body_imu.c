#include "log/body_imu.h"

#include "support/array.h"

#include <math.h>
#include <string.h>
#include <unicycle/fusion.h>

/* Beyond any sensor, and within what the filters take. */
#define MAX_ACCEL_MPS2 5000.0
#define MAX_GYRO_RADPS 500.0

log_body_imu log_body_imu_single(const unicycle_config *config, size_t imu) {
    log_body_imu body = {.config = *config};
    body.chosen[imu] = true;
    body.weights[imu] = 1.0f;
    return body;
}

log_body_imu log_body_imu_fused(const unicycle_config *config) {
    const size_t count = config->imu_count;
    float positions_m[3 * UNICYCLE_MAX_IMUS] = {0};
    for (size_t imu = 0; imu < count; imu++) {
        memcpy(&positions_m[3 * imu], config->mounts[imu].position_m, 3 * sizeof(float));
    }
    unicycle_fusion fusion;
    float storage[UNICYCLE_FUSION_FLOATS(UNICYCLE_MAX_IMUS)];
    const bool fused = unicycle_fusion_init(&fusion, storage, COUNT_OF(storage), positions_m, count,
                                            0.0f) == UNICYCLE_OK;
    log_body_imu body = {.config = *config};
    for (size_t imu = 0; imu < count; imu++) {
        body.chosen[imu] = true;
        body.weights[imu] = fused ? fusion.weights[imu] : 1.0f / (float)count;
    }
    return body;
}

static bool is_within(const double vector[3], double limit) {
    return fabs(vector[0]) < limit && fabs(vector[1]) < limit && fabs(vector[2]) < limit;
}

/* Adds `weight` times the calibrated reading, turned to the body frame. */
static void add_reading(float sum[3], float weight, const unicycle_imu_mount *mount,
                        const double reading[3], const float offset[3], const float scale[3]) {
    for (size_t j = 0; j < 3; j++) {
        const float value = ((float)reading[j] - offset[j]) * scale[j];
        for (size_t i = 0; i < 3; i++) {
            sum[i] += weight * mount->rotation[i][j] * value;
        }
    }
}

log_body_sample log_body_imu_sample(const log_body_imu *body, const log_row *row) {
    static const float unit_scale[3] = {1.0f, 1.0f, 1.0f};
    bool has_accel[UNICYCLE_MAX_IMUS];
    bool has_gyro[UNICYCLE_MAX_IMUS];
    unsigned chosen = 0;
    unsigned accels = 0;
    unsigned gyros = 0;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        const double *values = &row->values[LOG_IMU(imu)];
        const bool live = body->chosen[imu] && !log_imu_is_silent(row, imu);
        has_accel[imu] = live && is_within(values + LOG_IMU_ACCEL, MAX_ACCEL_MPS2);
        has_gyro[imu] = live && is_within(values + LOG_IMU_GYRO, MAX_GYRO_RADPS);
        chosen += body->chosen[imu];
        accels += has_accel[imu];
        gyros += has_gyro[imu];
    }

    log_body_sample sample = {.has_accel = accels > 0, .has_gyro = gyros > 0};
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        const double *values = &row->values[LOG_IMU(imu)];
        const unicycle_imu_mount *mount = &body->config.mounts[imu];
        const unicycle_imu_calibration *errors = &body->config.settings.imus[imu];
        if (has_accel[imu]) {
            const float weight = accels == chosen ? body->weights[imu] : 1.0f / (float)accels;
            add_reading(sample.accel_mps2, weight, mount, values + LOG_IMU_ACCEL,
                        errors->accel_offset_mps2, errors->accel_scale);
        }
        if (has_gyro[imu]) {
            sample.gyro_clipped |= (row->clipped[LOG_CLIPPED_GYRO] >> imu & 1U) != 0;
            add_reading(sample.gyro_radps, 1.0f / (float)gyros, mount, values + LOG_IMU_GYRO,
                        errors->gyro_offset_radps, unit_scale);
        }
    }
    return sample;
}
