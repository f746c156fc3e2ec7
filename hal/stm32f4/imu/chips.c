/* The IMUs of unicycle/imu_driver.h, polled over I2C. */
#include "imu_servers.h"

#include "timer.h"

static unicycle_imu_driver drivers[MOST_IMUS];

void unicycle_imu_chip_start(size_t imu, const unicycle_imu_chip *chip, uint8_t address) {
    unicycle_imu_driver_init(&drivers[imu], chip, address);
}

static void serve(size_t imu, i2c_job *job, unicycle_imu_sample *sample) {
    const uint64_t now_us = unicycle_timer_now_us();
    if (job->transfer != NULL) {
        const uint32_t age_us = job->succeeded ? (uint32_t)now_us - job->arrival_us : 0;
        unicycle_imu_driver_finish(&drivers[imu], job->succeeded, now_us - age_us, sample);
    }
    job->transfer = unicycle_imu_driver_next(&drivers[imu], now_us);
}

const imu_server unicycle_imu_chip_server = {.serve = serve, .uses_i2c = true};
