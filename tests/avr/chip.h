/* An ATmega2560 at 16 MHz under libsimavr. It opens no debugger port, never sleeps in real time,
 * and stops at the instruction that takes the stack into the program's variables. */
#ifndef TESTS_AVR_CHIP_H
#define TESTS_AVR_CHIP_H

#include "support/error.h"

#include <sim_avr.h>

#define CHIP_CYCLES_PER_US 16U

typedef struct chip {
    avr_t *avr;
    unsigned variables_end; /* the first address that the stack may use */
    unsigned lowest_stack;  /* the lowest that it has used */
} chip;

/* Loads a program, with so much RAM after the chip's own. What it sends on the first UART goes to
 * stdout. */
bool chip_open(chip *self, unsigned external_ram_bytes, const char *elf_path,
               unicycle_error *error);

/* Runs until `time_us`, or until the program sleeps with its interrupts off. Fails if it crashes or
 * its stack overflows. */
bool chip_run(chip *self, uint64_t time_us, unicycle_error *error);

static inline uint64_t chip_now_us(const chip *self) {
    return self->avr->cycle / CHIP_CYCLES_PER_US;
}

/* The most that the stack has held, and the RAM that it has never reached. */
unsigned chip_stack_bytes(const chip *self);
unsigned chip_spare_bytes(const chip *self);

#endif
