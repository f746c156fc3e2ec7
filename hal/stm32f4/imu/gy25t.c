/* IMU 1: a GY-25T, polled over I2C. */
#include "imus.h"

#include "gy/gy_module.h"
#include "i2c.h"
#include "timer.h"

#include <stddef.h>

enum {
    SPARE_US = 200, /* from the end of a read to the tick */
    FADE_US = 10    /* by which the memory of a slow read fades at each other */
};

static gy_module module;
static uint32_t read_us; /* the time to allow for a read */

/* A module that stretches the clock has to be asked earlier, though not before the last tick. */
static void allow_for(uint32_t duration_us) {
    const uint32_t slowest_us = duration_us > read_us ? duration_us : read_us;
    read_us = slowest_us < module.period_us ? slowest_us : module.period_us;
    if (read_us >= duration_us + FADE_US) {
        read_us -= FADE_US;
    }
}

void unicycle_gy25t_start(uint32_t period_us) {
    unicycle_gy_init(&module, GY_25T, period_us);
    read_us = I2C_READ_US(GY_DATA_BYTES);
    unicycle_i2c_start();
}

static void begin_next_transfer(uint32_t next_tick_us) {
    const gy_request request = unicycle_gy_poll(&module);
    if (request == GY_ASK_SETTINGS) {
        unicycle_i2c_read(GY_REGISTER_RATE, GY_SETTINGS_BYTES, timer_now());
    } else if (request == GY_ASK_200_HZ) {
        unicycle_i2c_write(GY_REGISTER_RATE, GY_RATE_200_HZ);
    } else {
        unicycle_i2c_read(GY_REGISTER_DATA, GY_DATA_BYTES, next_tick_us - read_us - SPARE_US);
    }
}

void unicycle_gy25t_read(unicycle_imu_sample *sample, uint32_t next_tick_us) {
    const i2c_reply *reply = unicycle_i2c_reply();
    if (reply == NULL) {
        return;
    }
    if (reply->count == GY_DATA_BYTES) {
        unicycle_gy_on_data(&module, reply->bytes, reply->arrival_us);
        allow_for(reply->duration_us);
    } else if (reply->count == GY_SETTINGS_BYTES) {
        unicycle_gy_on_settings(&module, reply->bytes);
    }
    unicycle_gy_read(&module, unicycle_timer_now_us(), sample);
    begin_next_transfer(next_tick_us);
}
