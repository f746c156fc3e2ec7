#include "chip/core/exception.h"

#include "chip/peripherals/scb.h"
#include "chip/system/nvic.h"

#include <string.h>

#define RETURN_TO_HANDLER UINT32_C(0xFFFFFFE1) /* with none of the three bits below */
#define RETURN_USES_PSP BIT(2)
#define RETURN_TO_THREAD BIT(3)
#define RETURN_WITHOUT_FPU BIT(4)
#define CONTROL_NPRIV BIT(0)
#define CONTROL_SPSEL BIT(1)
#define CONTROL_FPCA BIT(2)
#define XPSR_PADDED BIT(9)

enum {
    ENTRY_CYCLES = 12,
    RETURN_CYCLES = 10,
    FPU_REGISTERS = 16,
    /* The words of a stack frame. */
    FRAME_PC = 6,
    FRAME_XPSR = 7,
    BASIC_WORDS = 8,
    FRAME_FPSCR = BASIC_WORDS + FPU_REGISTERS,
    EXTENDED_WORDS = FRAME_FPSCR + 2
};

static const int stacked[FRAME_PC] = {UC_ARM_REG_R0, UC_ARM_REG_R1,  UC_ARM_REG_R2,
                                      UC_ARM_REG_R3, UC_ARM_REG_R12, UC_ARM_REG_LR};

unsigned exception_due(const cpu *self, bool heed_primask) {
    const unsigned next = nvic_next(self->chip);
    if (next == 0) {
        return 0;
    }
    const int basepri = (int)(cpu_register(self, UC_ARM_REG_BASEPRI) & 0xF0);
    int mask = basepri != 0 ? basepri : THREAD_PRIORITY;
    if (cpu_register(self, UC_ARM_REG_FAULTMASK) != 0) {
        mask = -1;
    } else if (heed_primask && cpu_register(self, UC_ARM_REG_PRIMASK) != 0) {
        mask = 0;
    }
    return nvic_preempts(self->chip, next, mask) ? next : 0;
}

/* Unicorn works out the core's mode anew only when CPSR is written. */
static void refresh_mode(cpu *self) {
    cpu_set_register(self, UC_ARM_REG_CPSR, cpu_register(self, UC_ARM_REG_CPSR));
}

static void switch_to(cpu *self, unsigned exception) {
    self->chip->core.exception = exception;
    cpu_set_register(self, UC_ARM_REG_IPSR, exception);
    refresh_mode(self);
}

static uint8_t *stack_at(cpu *self, uint32_t address, unsigned words) {
    uint8_t *memory = address >= RAM_BASE ? chip_memory(self->chip, address, words * 4) : NULL;
    if (memory == NULL) {
        chip_violation(self->chip, "hard fault: the stack has left RAM, at 0x%08X", address);
    }
    return memory;
}

static void push_frame(cpu *self, bool with_fpu) {
    const unsigned words = with_fpu ? EXTENDED_WORDS : BASIC_WORDS;
    const uint32_t old_sp = cpu_register(self, UC_ARM_REG_SP);
    const uint32_t sp = (old_sp - words * 4) & ~UINT32_C(7);
    uint32_t frame[EXTENDED_WORDS] = {0};
    for (size_t i = 0; i < COUNT_OF(stacked); i++) {
        frame[i] = cpu_register(self, stacked[i]);
    }
    frame[FRAME_PC] = self->pc;
    frame[FRAME_XPSR] = with_bits(cpu_register(self, UC_ARM_REG_XPSR), XPSR_PADDED, old_sp & 4);
    if (with_fpu) {
        for (int i = 0; i < FPU_REGISTERS; i++) {
            frame[BASIC_WORDS + i] = cpu_register(self, UC_ARM_REG_S0 + i);
        }
        frame[FRAME_FPSCR] = cpu_register(self, UC_ARM_REG_FPSCR);
    }
    uint8_t *memory = stack_at(self, sp, words);
    if (memory != NULL) {
        memcpy(memory, frame, words * sizeof *frame);
    }
    cpu_set_register(self, UC_ARM_REG_SP, sp);
    self->owed_cycles += ENTRY_CYCLES + words - BASIC_WORDS;
}

static uint32_t handler_of(cpu *self, unsigned exception) {
    const uint8_t *entry = chip_memory(self->chip, scb_vector_table(self->chip) + 4 * exception, 4);
    uint32_t vector = 0;
    if (entry != NULL) {
        memcpy(&vector, entry, sizeof vector);
    }
    if ((vector & 1) == 0 || chip_memory(self->chip, vector, 1) == NULL) {
        chip_violation(self->chip,
                       "hard fault: exception %u (IRQ %d) has no handler in the vector table",
                       exception, (int)exception - EXCEPTION_IRQ0);
    }
    return vector & ~BIT(0);
}

void exception_enter(cpu *self, unsigned exception) {
    const uint32_t control = cpu_register(self, UC_ARM_REG_CONTROL);
    const bool from_thread = self->chip->core.exception == 0;
    uint32_t exc_return = with_bits(RETURN_TO_HANDLER, RETURN_TO_THREAD, from_thread);
    exc_return = with_bits(exc_return, RETURN_USES_PSP, from_thread && (control & CONTROL_SPSEL));
    exc_return = with_bits(exc_return, RETURN_WITHOUT_FPU, !(control & CONTROL_FPCA));

    push_frame(self, control & CONTROL_FPCA);
    switch_to(self, exception);
    cpu_set_register(self, UC_ARM_REG_CONTROL, control & CONTROL_NPRIV);
    cpu_set_register(self, UC_ARM_REG_LR, exc_return);
    nvic_set_active(self->chip, exception, true);
    self->pc = handler_of(self, exception);
    cpu_settle(self);
}

/* CONTROL takes a new stack only in thread mode, and only while the core is privileged. */
static void resume_mode(cpu *self, unsigned exception, uint32_t exc_return) {
    uint32_t control = cpu_register(self, UC_ARM_REG_CONTROL) & CONTROL_NPRIV;
    control = with_bits(control, CONTROL_SPSEL, exc_return & RETURN_USES_PSP);
    control = with_bits(control, CONTROL_FPCA, !(exc_return & RETURN_WITHOUT_FPU));
    cpu_set_register(self, UC_ARM_REG_CONTROL, 0);
    switch_to(self, exception);
    cpu_set_register(self, UC_ARM_REG_CONTROL, control);
    if (control & CONTROL_NPRIV) {
        refresh_mode(self);
    }
}

void exception_return(cpu *self, uint32_t exc_return) {
    const bool with_fpu = !(exc_return & RETURN_WITHOUT_FPU);
    const unsigned words = with_fpu ? EXTENDED_WORDS : BASIC_WORDS;
    const int stack = (exc_return & RETURN_USES_PSP) ? UC_ARM_REG_PSP : UC_ARM_REG_MSP;
    const uint32_t sp = cpu_register(self, stack);
    const uint8_t *memory = stack_at(self, sp, words);
    if (memory == NULL) {
        return;
    }
    uint32_t frame[EXTENDED_WORDS] = {0};
    memcpy(frame, memory, words * sizeof *frame);
    nvic_set_active(self->chip, self->chip->core.exception, false);
    if (self->chip->core.exception != EXCEPTION_NMI) {
        cpu_set_register(self, UC_ARM_REG_FAULTMASK, 0);
    }
    cpu_set_register(self, stack, sp + words * 4 + ((frame[FRAME_XPSR] & XPSR_PADDED) ? 4 : 0));
    resume_mode(self, (exc_return & RETURN_TO_THREAD) ? 0 : field(frame[FRAME_XPSR], 0, 9),
                exc_return);

    for (size_t i = 0; i < COUNT_OF(stacked); i++) {
        cpu_set_register(self, stacked[i], frame[i]);
    }
    cpu_set_register(self, UC_ARM_REG_APSR_NZCVQG, frame[FRAME_XPSR]);
    if (with_fpu) {
        for (int i = 0; i < FPU_REGISTERS; i++) {
            cpu_set_register(self, UC_ARM_REG_S0 + i, frame[BASIC_WORDS + i]);
        }
        cpu_set_register(self, UC_ARM_REG_FPSCR, frame[FRAME_FPSCR]);
    }
    self->pc = frame[FRAME_PC] & ~BIT(0);
    self->owed_cycles += RETURN_CYCLES + words - BASIC_WORDS;
    cpu_settle(self);
}
