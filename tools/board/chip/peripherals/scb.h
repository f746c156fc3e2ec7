/* The system control block: vector table, priority grouping, reset and the FPU's switch. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_SCB_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_SCB_H

#include "chip/base/device.h"

extern const device_model scb_model;

uint32_t scb_vector_table(const chip *mcu);
bool scb_fpu_enabled(const chip *mcu);
bool scb_sleeps_on_exit(const chip *mcu);
void scb_note_hard_fault(chip *mcu);

#endif
