#include "fake_module.h"

fake_module fake_module_stock(gy_model model) {
    fake_module fake = {.rate = 1, .mode = 1, .ranges = 0x8F};
    unicycle_gy_init(&fake.driver, model, TICK_US);
    return fake;
}

static void answer(fake_module *fake, gy_request request) {
    if (request == GY_ASK_SETTINGS) {
        const uint8_t registers_2_to_7[] = {fake->rate, fake->mode, 0, 0, 0, fake->ranges};
        unicycle_gy_on_settings(&fake->driver, registers_2_to_7);
    } else if (request == GY_ASK_200_HZ && !fake->ignores_writes) {
        fake->rate = 3;
    } else if (request == GY_ASK_STREAM && !fake->ignores_writes) {
        fake->mode = 0;
    } else if (request == GY_ASK_DATA) {
        fake->set_ups++;
    }
}

static void deliver(fake_module *fake) {
    static const unsigned interval_us[] = {100000, 20000, 10000, 5000};
    if (fake->driver.model == GY_25T || fake->mode == 0) {
        const uint64_t number = fake->frozen ? 0 : fake->now_us / interval_us[fake->rate];
        const uint8_t data[GY_DATA_BYTES] = {(uint8_t)(number % 64), 1};
        unicycle_gy_on_data(&fake->driver, data, (uint32_t)fake->now_us);
    }
}

unsigned fake_module_run(fake_module *fake, unsigned ticks) {
    unsigned samples = 0;
    for (unsigned tick = 0; tick < ticks; tick++) {
        fake->now_us += TICK_US;
        const gy_request request = unicycle_gy_poll(&fake->driver);
        if (!fake->absent) {
            answer(fake, request);
            deliver(fake);
        }
        unicycle_gy_read(&fake->driver, fake->now_us, &fake->sample);
        samples += fake->sample.time_us == fake->now_us;
    }
    return samples;
}

gy_module running_driver(gy_model model, uint8_t ranges) {
    fake_module fake = fake_module_stock(model);
    fake.ranges = ranges;
    (void)fake_module_run(&fake, 30);
    return fake.driver;
}
