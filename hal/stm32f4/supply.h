/* The chip's own supply. Flash is written 32 bits at a time, which needs 2.7 V, and the brown-out
 * reset of a new chip is off, so that it runs on down to about 1.7 V. */
#ifndef UNICYCLE_STM32F4_SUPPLY_H
#define UNICYCLE_STM32F4_SUPPLY_H

#include <stdbool.h>

/* Starts the voltage detector. */
void unicycle_supply_start(void);

/* Whether the supply is below about 2.8 V now. */
bool unicycle_supply_is_low(void);

#endif
