/* The Cortex-M4F. Unicorn executes the instructions; time and exceptions are kept here. */
#ifndef TOOLS_BOARD_CHIP_CPU_H
#define TOOLS_BOARD_CHIP_CPU_H

#include "chip/block.h"
#include "chip/chip.h"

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
    block *blocks; /* a cache, by address */

    uint32_t pc;            /* where execution goes on, while the engine stands */
    uint32_t block_address; /* of the block that runs or ran last */
    const block *running;
    unsigned exception; /* the one being handled; 0 in thread mode */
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

cpu *cpu_create(chip *owner, unicycle_error *error);
void cpu_destroy(cpu *self);
void cpu_reset(cpu *self);

/* Sleeps, stalls, takes an exception or executes, for a while and not far past `until_ns`. */
void cpu_step(cpu *self, uint64_t until_ns);

/* The most that the main stack has held. */
uint32_t cpu_stack_bytes(const cpu *self);

uint32_t cpu_register(const cpu *self, int id);
void cpu_set_register(cpu *self, int id, uint32_t value);

/* exception.c */
/* The exception that is to be taken now, or 0. PRIMASK does not keep the core asleep. */
unsigned exception_due(const cpu *self, bool heed_primask);
void exception_enter(cpu *self, unsigned exception);
void exception_return(cpu *self, uint32_t exc_return);

/* engine.c */
enum {
    NO_TRAP = -1
};
/* Whether code from that stretch of addresses has run lately. */
bool engine_has_run(const cpu *self, uint32_t start, uint32_t end);
bool engine_open(cpu *self, unicycle_error *error);
/* Puts the cycles owed on the timeline. */
void engine_settle(cpu *self);
/* Executes from `pc` until something else has to happen. */
uc_err engine_run(cpu *self);

#endif
