/* A GY-25T, polled over I2C. */
#include "imu_servers.h"

#include "board.h"
#include "gy/gy_module.h"
#include "timer.h"

static gy_module module;
static unicycle_bus_transfer transfer;

void unicycle_gy25t_start(uint32_t period_us) {
    unicycle_gy_init(&module, GY_25T, period_us);
    transfer.address = BOARD_IMU1_ADDRESS;
}

static void prepare(gy_request request) {
    transfer.is_write = request == GY_ASK_200_HZ;
    transfer.first_register = GY_REGISTER_RATE;
    if (request == GY_ASK_SETTINGS) {
        transfer.count = GY_SETTINGS_BYTES;
    } else if (request == GY_ASK_200_HZ) {
        transfer.count = 1;
        transfer.bytes[0] = GY_RATE_200_HZ;
    } else {
        transfer.first_register = GY_REGISTER_DATA;
        transfer.count = GY_DATA_BYTES;
    }
}

static void serve(size_t imu, i2c_job *job, unicycle_imu_sample *sample) {
    (void)imu;
    if (job->succeeded && transfer.count == GY_DATA_BYTES) {
        unicycle_gy_on_data(&module, transfer.bytes, job->arrival_us);
    } else if (job->succeeded && transfer.count == GY_SETTINGS_BYTES) {
        unicycle_gy_on_settings(&module, transfer.bytes);
    }
    unicycle_gy_read(&module, unicycle_timer_now_us(), sample);
    prepare(unicycle_gy_poll(&module));
    job->transfer = &transfer;
}

const imu_server unicycle_gy25t_server = {.serve = serve, .uses_i2c = true};
