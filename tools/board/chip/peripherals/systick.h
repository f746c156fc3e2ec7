/* The core's 24-bit down-counter. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_SYSTICK_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_SYSTICK_H

#include "chip/base/device.h"

extern const device_model systick_model;

#endif
