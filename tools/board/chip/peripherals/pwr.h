/* Power control: the regulator's voltage scale limits the core clock, and a detector watches
 * the supply. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_PWR_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_PWR_H

#include "chip/base/device.h"

extern const device_model pwr_model;

#endif
