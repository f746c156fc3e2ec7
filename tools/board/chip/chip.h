/* An STM32F401RE: a Cortex-M4F, its memories and its peripherals. It knows no robot.
 *
 * chip.c alone knows every part. Each folder uses only those listed before it:
 *
 *   base/         time, the state that all share, and the form of a peripheral's model
 *   system/       what serves the peripherals: clocks, interrupt lines, the bus and DMA
 *   peripherals/  one file for each kind
 *   core/         the processor
 */
#ifndef TOOLS_BOARD_CHIP_CHIP_H
#define TOOLS_BOARD_CHIP_CHIP_H

#include "chip/base/state.h"

/* The chip starts with erased flash, and boots when it first runs. Null on failure. */
chip *chip_create(const chip_wiring *wiring, unicycle_error *error);
void chip_destroy(chip *self);

/* Runs to `until_ns`, or a few instructions past it. False after a violation. */
bool chip_run(chip *self, uint64_t until_ns);

const device_site *device_site_of(device_id id);

#endif
