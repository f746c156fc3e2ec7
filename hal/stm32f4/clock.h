/* The clock tree: 84 MHz from the internal oscillator. */
#ifndef UNICYCLE_STM32F4_CLOCK_H
#define UNICYCLE_STM32F4_CLOCK_H

#include "registers.h"

#define CLOCK_CORE_HZ 84000000U
#define CLOCK_APB1_HZ (CLOCK_CORE_HZ / 2)
#define CLOCK_APB2_HZ CLOCK_CORE_HZ
#define CLOCK_TIMER_HZ (2 * CLOCK_APB1_HZ)
#define CYCLES_PER_US (CLOCK_CORE_HZ / 1000000U)

/* False if the PLL does not lock. Earlier code may have set the clocks in any way. */
bool unicycle_clock_start(void);

static inline void enable_clocks(reg32 *enable_register, uint32_t clocks) {
    *enable_register |= clocks;
    (void)*enable_register; /* erratum: a peripheral ignores an access that follows at once */
}

#endif
