/* The CRC unit: Ethernet's polynomial over whole words, most significant bit first. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_CRC_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_CRC_H

#include "chip/base/device.h"

extern const device_model crc_model;

#endif
