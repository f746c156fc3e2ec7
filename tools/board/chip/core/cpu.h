/* The Cortex-M4F. Unicorn executes the instructions; time and exceptions are kept here. */
#ifndef TOOLS_BOARD_CHIP_CORE_CPU_H
#define TOOLS_BOARD_CHIP_CORE_CPU_H

#include "chip/core/context.h"

cpu *cpu_create(chip *owner, unicycle_error *error);
void cpu_destroy(cpu *self);
void cpu_reset(cpu *self);

/* Sleeps, stalls, takes an exception or executes, for a while and not far past `until_ns`. */
void cpu_step(cpu *self, uint64_t until_ns);

/* The most that the main stack has held. */
uint32_t cpu_stack_bytes(const cpu *self);

#endif
