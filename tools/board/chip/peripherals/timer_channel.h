/* What the two halves of the timer model share: timer.c counts, timer_channel.c compares. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_TIMER_CHANNEL_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_TIMER_CHANNEL_H

#include "chip/base/device.h"

/* clang-format off */
enum {
    CR1, CR2, SMCR, DIER, SR, EGR, CCMR1, CCMR2, CCER, CNT, PSC, ARR, RCR, CCR1, CCR2, CCR3, CCR4,
    BDTR, DCR, DMAR, OR
};
/* clang-format on */

enum {
    TIMER_CHANNELS = 4
};

#define CR1_CEN BIT(0)
#define CR1_UDIS BIT(1)
#define CR1_URS BIT(2)
#define CR1_OPM BIT(3)
#define CR1_DIR BIT(4)
#define CR1_CMS (BIT(5) | BIT(6))
#define CR1_ARPE BIT(7)
#define SR_UIF BIT(0) /* channel n's flag, and its enable in DIER, is bit n */

typedef struct timer {
    device base;
    ticker clock;
    uint64_t prescaled; /* cycles towards the next count */
    uint16_t encoder;   /* the edges counted so far */

    /* The values in use. An update event loads them from the preload registers. */
    uint32_t prescaler;
    uint32_t reload;
    uint32_t compare[TIMER_CHANNELS];
} timer;

/* The share of the time that channel 1 to 4 is high; 0 if it is off. */
double timer_channel_duty(const timer *self, unsigned channel);

/* The byte of CCMR1 or CCMR2 that sets up channel 1 to 4. */
uint32_t timer_channel_mode(const timer *self, unsigned channel);
bool timer_channel_makes_pwm(const timer *self, unsigned channel);
bool timer_channel_preloads(const timer *self, unsigned channel);

/* The counts until the counter next equals that channel's compare value, if it does so before the
 * next update; else 0. */
uint64_t timer_counts_to_match(const timer *self, unsigned channel);

#endif
