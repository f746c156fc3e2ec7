/* The world's robot, wired to an emulated Mega 2560 as the manual's diagram shows. */
#ifndef TESTS_AVR_WIRING_H
#define TESTS_AVR_WIRING_H

#include "chip.h"
#include "invensense/invensense.h"
#include "scenario/scenario.h"

/* An encoder makes at most one edge in this time. */
#define WIRING_STEP_US 50U

/* Of the armed ticks, each from its reading of the battery to its writing of the last motor. */
typedef struct tick_times {
    uint64_t start_us; /* 0 between ticks */
    uint64_t total_us, longest_us;
    unsigned count;
} tick_times;

typedef struct wiring {
    chip *chip;
    unicycle_world *world;
    invensense imu;
    bool imu_is_addressed;
    uint16_t encoders[UNICYCLE_AXES]; /* as far as the pins have told them */
    unicycle_outputs outputs;
    bool battery_led;
    tick_times times;
} wiring;

void wiring_connect(wiring *self, chip *mega, unicycle_world *world, uint8_t imu_address);

/* Takes the world to the chip's time, and carries each signal across. */
void wiring_step(wiring *self, const unicycle_scenario *person);

#endif
