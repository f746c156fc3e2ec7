/* A GY module that answers the driver's requests, without a bus between them. */
#ifndef TESTS_STM32F4_FAKE_MODULE_H
#define TESTS_STM32F4_FAKE_MODULE_H

#include "gy/gy_module.h"

#define TICK_US 5000U

typedef struct fake_module {
    uint8_t rate, mode, ranges; /* its registers */
    bool absent, frozen, ignores_writes;
    unsigned set_ups; /* requests for data so far */
    uint64_t now_us;
    gy_module driver;
    unicycle_imu_sample sample;
} fake_module;

/* At 50 Hz, answering queries only, with the ranges 16 g and 2000 deg/s. */
fake_module fake_module_stock(gy_model model);

/* Returns the number of ticks that brought a new sample. */
unsigned fake_module_run(fake_module *fake, unsigned ticks);

/* A driver that has set up a module with these ranges. */
gy_module running_driver(gy_model model, uint8_t ranges);

#endif
