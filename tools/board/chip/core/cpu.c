#include "chip/core/cpu.h"

#include "chip/core/engine.h"
#include "chip/core/exception.h"
#include "chip/peripherals/scb.h"
#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

#include <stdlib.h>
#include <string.h>

/* QEMU's numbers for what reaches Unicorn's interrupt hook. */
enum {
    TRAP_SVC = 2,
    TRAP_PREFETCH_ABORT = 3,
    TRAP_BREAKPOINT = 7,
    TRAP_EXCEPTION_RETURN = 8
};

cpu *cpu_create(chip *owner, unicycle_error *error) {
    cpu *self = calloc(1, sizeof *self);
    if (self == NULL) {
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    self->chip = owner;
    if (!engine_open(self, error)) {
        cpu_destroy(self);
        return NULL;
    }
    return self;
}

void cpu_destroy(cpu *self) {
    if (self == NULL) {
        return;
    }
    if (self->after_reset != NULL) {
        uc_context_free(self->after_reset);
    }
    if (self->engine != NULL) {
        uc_close(self->engine);
    }
    free(self);
}

/* The stack pointer is seen only between blocks, so what a short function pushes and pops again
 * shows only as RAM that has lost its fill. */
uint32_t cpu_stack_bytes(const cpu *self) {
    const uint32_t fill = RAM_FILL * UINT32_C(0x01010101);
    uint32_t bottom = self->lowest_stack_pointer;
    while (bottom > RAM_BASE && bottom <= RAM_BASE + RAM_BYTES &&
           memcmp(chip_memory(self->chip, bottom - 4, 4), &fill, 4) != 0) {
        bottom -= 4;
    }
    const uint32_t bytes = self->stack_top - bottom;
    return bytes > self->deepest_stack_bytes ? bytes : self->deepest_stack_bytes;
}

/* The core's clock goes on from now, after a time in which it executed nothing. */
static void restart_clock(cpu *self) {
    self->clock = (ticker){rcc_bus_hz(self->chip, BUS_CORE), self->chip->time.now_ns, 0};
}

void cpu_reset(cpu *self) {
    uint32_t vectors[2];
    memcpy(vectors, self->chip->flash, sizeof vectors);
    uc_context_restore(self->engine, self->after_reset);
    cpu_set_register(self, UC_ARM_REG_SP, vectors[0]);
    self->pc = self->chip->core.block_address = vectors[1] & ~BIT(0);
    self->chip->core.exception = 0;
    self->asleep = false;
    self->owed_cycles = 0;
    self->thread_hangs_until_ns = self->handlers_hang_until_ns = 0;
    self->deepest_stack_bytes = cpu_stack_bytes(self);
    self->stack_top = self->lowest_stack_pointer = vectors[0];
    restart_clock(self);
    if (vectors[0] <= RAM_BASE || vectors[0] > RAM_BASE + RAM_BYTES || vectors[0] % 4 != 0) {
        chip_violation(self->chip, "the first stack pointer, 0x%08X, is not in RAM", vectors[0]);
    } else if ((vectors[1] & 1) == 0 || chip_memory(self->chip, self->pc, 2) == NULL) {
        chip_violation(self->chip, "the reset vector, 0x%08X, is not Thumb code", vectors[1]);
    }
}

/* Lets time pass up to the next alarm, at most. */
static void idle(cpu *self, uint64_t until_ns) {
    timeline *time = &self->chip->time;
    uint64_t end_ns = until_ns < self->until_ns ? until_ns : self->until_ns;
    if (timeline_next_ns(time) < end_ns) {
        end_ns = timeline_next_ns(time);
    }
    self->asleep_ns += self->asleep ? end_ns - time->now_ns : 0;
    timeline_advance(time, end_ns);
    restart_clock(self);
}

static void fall_asleep(cpu *self) {
    self->asleep = true;
    self->chip->wiring.fell_asleep(self->chip->wiring.context);
}

static void call_supervisor(cpu *self) {
    nvic_set_pending(self->chip, EXCEPTION_SVCALL, true);
    if (exception_due(self, true) == 0) {
        chip_violation(self->chip, "hard fault: SVC while its handler cannot run");
    }
}

static void handle_trap(cpu *self) {
    switch (self->trap) {
    case TRAP_EXCEPTION_RETURN:
        exception_return(self, self->pc | 1);
        if (self->chip->core.exception == 0 && scb_sleeps_on_exit(self->chip)) {
            fall_asleep(self);
        }
        break;
    case TRAP_SVC:
        call_supervisor(self);
        break;
    case TRAP_BREAKPOINT:
        chip_violation(self->chip, "hard fault: BKPT without a debugger");
        break;
    case TRAP_PREFETCH_ABORT:
        chip_violation(self->chip, "hard fault: jump to the bad address 0x%08X", self->pc);
        break;
    default:
        chip_violation(self->chip, "hard fault: the instruction at 0x%08X cannot run", self->pc);
    }
}

static void execute(cpu *self) {
    const uc_err status = engine_run(self);
    if (self->paused || self->chip->violated) {
        return;
    }
    const block *last = self->running;
    const bool finished = last != NULL && self->pc == last->address + last->size;
    if (self->trap != NO_TRAP) {
        handle_trap(self);
    } else if (finished && last->ending == ENDS_IN_WFI) {
        fall_asleep(self);
    } else if (!finished || last->ending != ENDS_IN_HINT) { /* WFE may return at any time */
        chip_violation(self->chip, "hard fault: %s at 0x%08X",
                       status == UC_ERR_INSN_INVALID ? "undefined instruction"
                                                     : uc_strerror(status),
                       self->pc);
    }
}

void cpu_step(cpu *self, uint64_t until_ns) {
    const chip *mcu = self->chip;
    const uint64_t now_ns = mcu->time.now_ns;
    self->until_ns = until_ns;
    if (now_ns < self->handlers_hang_until_ns) {
        self->asleep = false;
        idle(self, self->handlers_hang_until_ns);
    } else if (self->asleep && exception_due(self, false) == 0) {
        idle(self, NEVER);
    } else if (self->asleep) {
        self->asleep = false;
    } else if (now_ns < mcu->flash_busy_until_ns && self->pc < RAM_BASE) {
        idle(self, mcu->flash_busy_until_ns);
    } else if (exception_due(self, true) != 0) {
        exception_enter(self, nvic_next(mcu));
    } else if (self->chip->core.exception == 0 && now_ns < self->thread_hangs_until_ns) {
        if (cpu_register(self, UC_ARM_REG_PRIMASK) == 0) {
            idle(self, self->thread_hangs_until_ns);
        } else { /* it hangs once it has left the critical section */
            self->until_ns = now_ns + 1;
            execute(self);
        }
    } else {
        execute(self);
    }
}
