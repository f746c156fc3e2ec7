/* Checks the counter on a loop of known length, with float, division and skipped instructions. */
#include "counter.h"

#include <stdbool.h>
#include <stdio.h>

/* The call, five instructions a round, and the return. */
#define INSTRUCTIONS(rounds) (1 + 5 * (rounds) + 1)

/* One assembly block holds all three calls, so that the compiler adds nothing between them. */
__attribute__((naked)) static uint32_t count_loop(__attribute__((unused)) uint32_t rounds) {
    __asm__("   push {r4, lr}\n"
            "   mov r4, r0\n"
            "   bl counter_start\n"
            "   bl 1f\n"
            "   bl counter_stop\n"
            "   pop {r4, pc}\n"
            "1: vdiv.f32 s0, s0, s1\n"
            "   subs r4, #1\n"
            "   it eq\n"
            "   moveq r0, #0\n"
            "   bne 1b\n"
            "   bx lr\n");
}

static bool counts_exactly(uint32_t rounds) {
    const uint32_t counted = count_loop(rounds);
    if (counted != INSTRUCTIONS(rounds)) {
        fprintf(stderr, "counted %lu instructions of %lu\n", (unsigned long)counted,
                (unsigned long)INSTRUCTIONS(rounds));
    }
    return counted == INSTRUCTIONS(rounds);
}

int main(void) {
    bool exact = counts_exactly(1000000);
    for (uint32_t rounds = 1; rounds <= 100; rounds++) {
        exact = exact && counts_exactly(rounds);
    }
    tally loop = {0};
    tally_add(&loop, count_loop(1000));
    tally_print("known_loop", &loop);
    return exact ? 0 : 1;
}
