#include <unicycle/config.h>

#include <string.h>
#include <unicycle/fusion.h>

/* The gyro removes any leftover lever arm, so a few centimetres of it are worth less noise. */
#define NOISE_PENALTY_M 0.1f

unicycle_config unicycle_config_default(void) {
    unicycle_config config = {0};
    config.period_s = 0.005f;
    config.imu_count = 1;
    config.seed = 1;
    for (size_t imu = 0; imu < UNICYCLE_MAX_IMUS; imu++) {
        for (size_t i = 0; i < 3; i++) {
            config.mounts[imu].rotation[i][i] = 1.0f;
            config.settings.imus[imu].accel_scale[i] = 1.0f;
        }
    }
    config.settings.wiring.current_scale = 1.0f;
    config.settings.tuning = (unicycle_tuning){
        .learn = true,
        .probe_duty = 0.3f,
        .duty_limit = {1.0f, 1.0f},
        .learning_duty_limit = {1.0f, 1.0f},
        .safety_angle_rad = 0.21f,
        .out_of_bounds_s = 0.05f,
        .log_period_s = 0.05f,
        .max_speed_mps = 0.5f,
    };
    return config;
}

#ifdef __AVR__ /* inlined, its arrays would take up the small stack even if it is not called */
__attribute__((noinline))
#endif
unicycle_status
unicycle_config_accel_weights(const unicycle_config *config, float *weights) {
    if (config == NULL || weights == NULL || config->imu_count > UNICYCLE_MAX_IMUS) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t count = config->imu_count;
    float positions[3 * UNICYCLE_MAX_IMUS];
    for (size_t i = 0; i < UNICYCLE_MAX_IMUS; i++) {
        memcpy(&positions[3 * i], config->mounts[i].position_m, 3 * sizeof(float));
    }
    unicycle_fusion fusion;
    float storage[UNICYCLE_FUSION_FLOATS(UNICYCLE_MAX_IMUS)];
    const unicycle_status status =
        unicycle_fusion_init(&fusion, storage, UNICYCLE_FUSION_FLOATS(UNICYCLE_MAX_IMUS), positions,
                             count, NOISE_PENALTY_M);
    if (status == UNICYCLE_OK) {
        memcpy(weights, fusion.weights, count * sizeof *weights);
    }
    return status;
}
