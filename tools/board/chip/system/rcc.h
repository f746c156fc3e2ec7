/* Reset and clock control: the clock tree, its limits, and each peripheral's gate. */
#ifndef TOOLS_BOARD_CHIP_SYSTEM_RCC_H
#define TOOLS_BOARD_CHIP_SYSTEM_RCC_H

#include "chip/base/device.h"

extern const device_model rcc_model;

uint32_t rcc_bus_hz(const chip *mcu, device_bus bus);
uint32_t rcc_timer_hz(const chip *mcu, device_bus bus);
bool rcc_is_clocked(const device *peripheral);
bool rcc_holds_in_reset(const device *peripheral);

/* PWR and the flash interface each say what bounds the core's clock, and then have it checked. */
void rcc_set_voltage_limit(chip *mcu, uint32_t fastest_hz);
void rcc_set_wait_states(chip *mcu, unsigned wait_states);
void rcc_check_limits(chip *mcu);

uint32_t rcc_reset_flags(const chip *mcu);
void rcc_note_reset(chip *mcu, reset_cause cause, uint32_t earlier_flags);

#endif
