/* The flash interface. Erasing and programming take the data sheet's longest times. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_FLASH_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_FLASH_H

#include "chip/base/device.h"

extern const device_model flash_model;

enum {
    FLASH_SECTORS = 8
};
/* Sector FLASH_SECTORS gives the end of the last. */
uint32_t flash_sector_offset(unsigned sector);
void flash_program(chip *mcu, uint32_t address, unsigned size, uint32_t value);

#endif
