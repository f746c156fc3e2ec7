/* Finds the register behind an address, and refuses what the real chip would ignore or fault on. */
#ifndef TOOLS_BOARD_CHIP_SYSTEM_BUS_H
#define TOOLS_BOARD_CHIP_SYSTEM_BUS_H

#include "chip/base/device.h"

/* Loads and stores of 1, 2 or 4 bytes outside flash and RAM. */
uint32_t bus_read(chip *mcu, uint32_t address, unsigned size);
void bus_write(chip *mcu, uint32_t address, unsigned size, uint32_t value);

#endif
