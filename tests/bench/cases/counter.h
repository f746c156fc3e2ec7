/* Counts the instructions that a Cortex-M4F executes, exactly, under QEMU.
 *
 * To add a case, write case_NAME.c in this folder:
 *
 *     int main(void) {
 *         tally work = {0};
 *         for (int i = 0; i < 1000; i++) {
 *             ... make this round's input, with counter_random() ...
 *             COUNT(&work, unicycle_something(input));
 *         }
 *         tally_print("something", &work);
 *         return 0;
 *     }
 *
 * `tests/bench/count.py NAME` builds and runs it, and `--profile` adds each function's share.
 * A case may use printf and the private headers in src/. It fails by returning non-zero.
 */
#ifndef BENCH_COUNTER_H
#define BENCH_COUNTER_H

#include <stdint.h>

typedef struct tally {
    uint64_t total;
    uint32_t worst;
    uint32_t rounds;
} tally;

/* Runs the statement and adds its instructions, those that pass its arguments included. */
#define COUNT(tally_pointer, ...)                                                                  \
    do {                                                                                           \
        counter_start();                                                                           \
        __VA_ARGS__;                                                                               \
        const uint32_t counted = counter_stop();                                                   \
        tally_add(tally_pointer, counted);                                                         \
    } while (0)

void counter_start(void);

/* The instructions between the call of counter_start() and this one. */
uint32_t counter_stop(void);

void tally_add(tally *sum, uint32_t instructions);

/* Prints "NAME MEAN WORST", the line that count.py reads, unless nothing was counted. */
void tally_print(const char *name, const tally *sum);

/* Uniform in [low, high), the same in every run. */
float counter_random(float low, float high);

#endif
