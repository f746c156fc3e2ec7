/* Interrupts on the edges of pins, and SYSCFG, which chooses the port of each line. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_EXTI_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_EXTI_H

#include "chip/base/device.h"

extern const device_model exti_model, syscfg_model;

#endif
