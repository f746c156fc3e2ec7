/* I2C1 as a master with 7-bit addresses. It holds the clock wherever RM0368 says that it waits for
 * the firmware, so the order of register accesses matters here as it does on the chip. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_I2C_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_I2C_H

#include "chip/base/device.h"

extern const device_model i2c_model;

/* Tells the peripheral what others do to its lines. */
void i2c_lines_changed(chip *mcu, bool scl_high, bool sda_high);
/* It sees a misplaced START or STOP, and may lose the bus over it. */
void i2c_disturb(chip *mcu, bool loses_arbitration);

#endif
