/* The core's registers and its count of cycles, which the files of this folder share. */
#ifndef TOOLS_BOARD_CHIP_CORE_CONTEXT_H
#define TOOLS_BOARD_CHIP_CORE_CONTEXT_H

#include "chip/base/state.h"

#include <unicorn/unicorn.h>

/* Most instructions take one cycle; loads, branches, divisions and flash misses take more. */
enum {
    CYCLES_PER_INSTRUCTION = 2
};

/* A stretch of addresses whose loads and stores go to the bus. */
typedef struct bus_window {
    struct cpu *cpu;
    uint32_t base;
} bus_window;

typedef struct cpu {
    chip *chip;
    uc_engine *engine;
    uc_context *after_reset;
    bus_window windows[4];

    uint32_t pc; /* where execution goes on, while the engine stands */
    const block *running;
    bool asleep;
    bool paused; /* the engine was stopped at the start of a block */
    int trap;    /* what Unicorn's interrupt hook reported, or NO_TRAP */

    ticker clock;
    uint64_t owed_cycles;   /* executed, and not yet on the timeline */
    uint64_t budget_cycles; /* that may be owed before something else has to happen */
    uint64_t until_ns;

    uint64_t thread_hangs_until_ns;  /* the main program spins, and interrupts are served */
    uint64_t handlers_hang_until_ns; /* nothing runs */

    uint64_t instructions;
    uint64_t asleep_ns;
    uint32_t stack_top;
    uint32_t lowest_stack_pointer;
    uint32_t deepest_stack_bytes; /* before the last reset */
} cpu;

uint32_t cpu_register(const cpu *self, int id);
void cpu_set_register(cpu *self, int id, uint32_t value);

/* Puts the cycles owed on the timeline. */
void cpu_settle(cpu *self);

#endif
