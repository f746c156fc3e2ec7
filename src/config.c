#include <unicycle/config.h>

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
