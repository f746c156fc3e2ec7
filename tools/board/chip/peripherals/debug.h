/* The cycle counter, and the other registers around the core that firmware sets or looks at. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_DEBUG_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_DEBUG_H

#include "chip/base/device.h"

extern const device_model dwt_model, itm_model, debug_core_model, dbgmcu_model;

#endif
