/* The HAL's link, on the WiFi module and the ST-LINK's serial port at once. */
#ifndef UNICYCLE_STM32F4_LINK_H
#define UNICYCLE_STM32F4_LINK_H

#include <stdbool.h>
#include <stddef.h>

void unicycle_link_start(void);

/* The lines from both ports, never mixed. */
size_t unicycle_link_read(void *context, char *bytes, size_t capacity);

/* Sends a line of up to 512 bytes on both ports, or returns false while the last one is still going
 * out. A port with a lower baud rate is not waited for, and misses whole lines. */
bool unicycle_link_write(void *context, const char *bytes, size_t count);

#endif
