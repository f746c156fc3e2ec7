/* The two settings slots, as the HAL's storage functions. They lie at the starts of the last two
 * flash sectors, which flashing a firmware of up to 256 KB leaves alone. */
#ifndef UNICYCLE_STM32F4_FLASH_H
#define UNICYCLE_STM32F4_FLASH_H

#include <unicycle/hal.h>

bool unicycle_flash_read(void *context, unsigned slot, size_t offset, void *bytes, size_t count);

/* Stalls the processor, interrupts included, for 1 to 2 s. */
bool unicycle_flash_erase(void *context, unsigned slot);

bool unicycle_flash_write(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count);

#endif
