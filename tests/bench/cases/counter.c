#include "counter.h"

#include <stdio.h>

/* The machine's first timer, which counts down at 25 MHz of virtual time. */
#define TIMER ((volatile uint32_t *)0x40000000U)
enum {
    CONTROL,
    VALUE,
    RELOAD
};

/* With `-icount shift=7` an instruction lasts over three timer counts, so rounding is exact. */
enum {
    NS_PER_INSTRUCTION = 128,
    NS_PER_COUNT = 40,
    OWN_INSTRUCTIONS = 5 /* of this file, between the timer's start and its reading */
};

void counter_start(void) {
    TIMER[RELOAD] = UINT32_MAX;
    TIMER[CONTROL] = 1;
    TIMER[VALUE] = UINT32_MAX;
}

uint32_t counter_stop(void) {
    const uint64_t elapsed_ns = (uint64_t)(UINT32_MAX - TIMER[VALUE]) * NS_PER_COUNT;
    return (uint32_t)((elapsed_ns + NS_PER_INSTRUCTION / 2) / NS_PER_INSTRUCTION) -
           OWN_INSTRUCTIONS;
}

void tally_add(tally *sum, uint32_t instructions) {
    sum->total += instructions;
    sum->rounds++;
    if (instructions > sum->worst) {
        sum->worst = instructions;
    }
}

void tally_print(const char *name, const tally *sum) {
    if (sum->rounds == 0) {
        return;
    }
    const uint64_t mean = (sum->total + sum->rounds / 2) / sum->rounds;
    printf("%s %lu %lu\n", name, (unsigned long)mean, (unsigned long)sum->worst);
}

float counter_random(float low, float high) {
    static uint32_t state = 1;
    state = state * 1664525U + 1013904223U;
    return low + (high - low) * ((float)(state >> 8) / 16777216.0f);
}
