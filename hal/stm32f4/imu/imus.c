#include "imus.h"

#include "imu_servers.h"

/* With a constant config the compiler then sees which drivers are used, and links no others. */
#define FOLDED static inline __attribute__((always_inline))

enum {
    FIRST_CHIP_ADDRESS = 0x68,
    EITHER_ADDRESS = 0
};

static const imu_server *servers[MOST_IMUS];
static i2c_job jobs[MOST_IMUS];

/* The default stands for no IMU here. */
FOLDED unicycle_imu_model model_of(const unicycle_config *config, size_t imu) {
    if (imu >= config->imu_count) {
        return UNICYCLE_IMU_DEFAULT;
    }
    if (config->imu_models[imu] != UNICYCLE_IMU_DEFAULT) {
        return config->imu_models[imu];
    }
    return imu == 0 ? UNICYCLE_IMU_GY25T : UNICYCLE_IMU_GY95T;
}

FOLDED bool is_chip(unicycle_imu_model model) {
    return model == UNICYCLE_IMU_MPU6050 || model == UNICYCLE_IMU_ICM20948;
}

const char *unicycle_imus_objection(const unicycle_config *config) {
    if (config->imu_count < 1 || config->imu_count > MOST_IMUS) {
        return "this board takes one or two IMUs";
    }
    if (model_of(config, 0) == model_of(config, 1) && !is_chip(model_of(config, 0))) {
        return "this board takes only one gy25t and one gy95t";
    }
    return NULL;
}

FOLDED void start_imu(const unicycle_config *config, size_t imu, uint32_t period_us) {
    const unicycle_imu_model model = model_of(config, imu);
    if (model == UNICYCLE_IMU_GY25T) {
        unicycle_gy25t_start(period_us);
        servers[imu] = &unicycle_gy25t_server;
    } else if (model == UNICYCLE_IMU_GY95T) {
        unicycle_gy95t_start(period_us);
        servers[imu] = &unicycle_gy95t_server;
    } else if (is_chip(model)) {
        const bool has_twin = is_chip(model_of(config, 1 - imu));
        unicycle_imu_chip_start(
            imu, model == UNICYCLE_IMU_MPU6050 ? &unicycle_mpu6050 : &unicycle_icm20948,
            has_twin ? (uint8_t)(FIRST_CHIP_ADDRESS + imu) : EITHER_ADDRESS);
        servers[imu] = &unicycle_imu_chip_server;
    }
}

void unicycle_imus_start(const unicycle_config *config, uint32_t period_us) {
    start_imu(config, 0, period_us);
    start_imu(config, 1, period_us);
    unicycle_i2c_start(model_of(config, 0) != UNICYCLE_IMU_GY25T &&
                       model_of(config, 1) != UNICYCLE_IMU_GY25T);
}

void unicycle_imus_read(unicycle_imu_sample *samples, uint32_t next_tick_us) {
    const bool bus_is_idle = unicycle_i2c_is_idle();
    for (size_t imu = 0; imu < MOST_IMUS; imu++) {
        const imu_server *server = servers[imu];
        if (server != NULL && (bus_is_idle || !server->uses_i2c)) {
            server->serve(imu, &jobs[imu], &samples[imu]);
        }
    }
    if (bus_is_idle) {
        unicycle_i2c_begin(jobs, MOST_IMUS, next_tick_us);
    }
}
