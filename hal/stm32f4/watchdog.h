/* The independent watchdog. Its oscillator runs at anything from 17 to 47 kHz; the times here are
 * for the nominal 32 kHz. Once started it cannot be stopped. */
#ifndef UNICYCLE_STM32F4_WATCHDOG_H
#define UNICYCLE_STM32F4_WATCHDOG_H

#include <stdbool.h>
#include <stdint.h>

enum {
    WATCHDOG_USUAL_MS = 100,   /* at least 68 ms */
    WATCHDOG_LONGEST_MS = 4096 /* at least 2.7 s */
};

/* Starts the watchdog, or changes its time. False if it did not take the new one. */
bool unicycle_watchdog_allow(uint32_t time_ms);

void unicycle_watchdog_feed(void);

/* Whether the last reset was the watchdog's. Only the first call tells. */
bool unicycle_watchdog_caused_reset(void);

#endif
