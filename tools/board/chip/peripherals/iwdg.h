/* The independent watchdog, on its own low-speed clock. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_IWDG_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_IWDG_H

#include "chip/base/device.h"

extern const device_model iwdg_model;

#endif
