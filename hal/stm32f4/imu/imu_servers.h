/* What joins each kind of IMU to its bus. `imu` is its place in the config. */
#ifndef UNICYCLE_STM32F4_IMU_SERVERS_H
#define UNICYCLE_STM32F4_IMU_SERVERS_H

#include "i2c.h"

enum {
    MOST_IMUS = 2
};

typedef struct imu_server {
    /* Once a period: takes in how `job` ended, overwrites `sample` if there is a new one, and puts
     * the next transfer into `job`. */
    void (*serve)(size_t imu, i2c_job *job, unicycle_imu_sample *sample);
    bool uses_i2c; /* if not, it ignores `job`, and is served however busy that bus is */
} imu_server;

extern const imu_server unicycle_gy25t_server, unicycle_gy95t_server, unicycle_imu_chip_server;

void unicycle_gy25t_start(uint32_t period_us);
void unicycle_gy95t_start(uint32_t period_us);

/* An MPU6050 or an ICM-20948. */
void unicycle_imu_chip_start(size_t imu, const unicycle_imu_chip *chip, uint8_t address);

#endif
