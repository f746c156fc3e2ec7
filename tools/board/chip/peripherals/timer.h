/* The timers' counters. One is brought up to date when it is looked at or has something to do. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_TIMER_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_TIMER_H

#include "chip/base/device.h"

extern const device_model timer_16_model, timer_32_model;

enum {
    TIMER_COUNT_OFFSET = 0x24,
    TIMER_COMPARE_OFFSET = 0x34 /* of channel 1; the others follow */
};
bool timer_counts_encoder(const chip *mcu, device_id id);
/* The share of the time that channel 1 to 4 is high; 0 if it is off. */
double timer_duty(const chip *mcu, device_id id, unsigned channel);
/* The counter's periods in a second; 0 if it stands still. */
double timer_period_hz(const chip *mcu, device_id id);
/* Warns if the channel makes a PWM in a way that ST does not guarantee. */
void timer_check_preload(chip *mcu, device_id id, unsigned channel);

#endif
