#include "chip/peripherals/scb.h"

#include "chip/system/nvic.h"

/* clang-format off */
enum {
    CPUID, ICSR, VTOR, AIRCR, SCR, CCR, SHPR1, SHPR2, SHPR3, SHCSR, CFSR, HFSR, DFSR, MMFAR, BFAR,
    AFSR, CPACR = 0x88 / 4, MPU_TYPE = 0x90 / 4, MPU_CTRL, MPU_RNR, MPU_RBAR, MPU_RASR
};
/* clang-format on */

#define ICSR_PENDSTCLR BIT(25)
#define ICSR_PENDSTSET BIT(26)
#define ICSR_PENDSVCLR BIT(27)
#define ICSR_PENDSVSET BIT(28)
#define ICSR_NMIPENDSET BIT(31)
#define AIRCR_KEY 0x05FA
#define AIRCR_SYSRESETREQ BIT(2)
#define SCR_SLEEPONEXIT BIT(1)
#define SCR_SLEEPDEEP BIT(2)
#define CFSR_UNDEFINSTR BIT(16)
#define HFSR_FORCED BIT(30)
#define CPACR_FPU (BIT(20) | BIT(22))

static const register_spec registers[] = {
    [CPUID] = {"CPUID", 0, 0x410FC241},
    [ICSR] = {"ICSR", 0, 0},
    [VTOR] = {"VTOR", 0x3FFFFE00, 0},
    [AIRCR] = {"AIRCR", 0x700, 0xFA050000},
    [SCR] = {"SCR", 0x16, 0},
    [CCR] = {"CCR", 0x31B, 0x200},
    [SHPR1] = {"SHPR1", 0x00F0F0F0, 0},
    [SHPR2] = {"SHPR2", 0xF0000000, 0},
    [SHPR3] = {"SHPR3", 0xF0F000F0, 0},
    [SHCSR] = {"SHCSR", 0x70000, 0},
    [CFSR] = {"CFSR", 0, 0},
    [HFSR] = {"HFSR", 0, 0},
    [DFSR] = {"DFSR", 0, 0},
    [MMFAR] = {"MMFAR", ALL_BITS, 0},
    [BFAR] = {"BFAR", ALL_BITS, 0},
    [AFSR] = {"AFSR", 0, 0},
    [CPACR] = {"CPACR", 0x00F00000, 0},
    /* The memory protection unit keeps its settings and protects nothing. */
    [MPU_TYPE] = {"MPU_TYPE", 0, 0x800},
    [MPU_CTRL] = {"MPU_CTRL", 0x7, 0},
    [MPU_RNR] = {"MPU_RNR", 0xFF, 0},
    [MPU_RBAR] = {"MPU_RBAR", ALL_BITS, 0},
    [MPU_RASR] = {"MPU_RASR", ALL_BITS, 0},
};

uint32_t scb_vector_table(const chip *mcu) {
    return mcu->devices[SCB]->reg[VTOR];
}

bool scb_fpu_enabled(const chip *mcu) {
    return (mcu->devices[SCB]->reg[CPACR] & CPACR_FPU) == CPACR_FPU;
}

bool scb_sleeps_on_exit(const chip *mcu) {
    return mcu->devices[SCB]->reg[SCR] & SCR_SLEEPONEXIT;
}

void scb_note_hard_fault(chip *mcu) {
    mcu->devices[SCB]->reg[CFSR] |= CFSR_UNDEFINSTR;
    mcu->devices[SCB]->reg[HFSR] |= HFSR_FORCED;
    nvic_set_pending(mcu, EXCEPTION_HARD_FAULT, true);
}

static uint32_t on_read(device *self, unsigned index) {
    if (index != ICSR) {
        return self->reg[index];
    }
    const chip *mcu = self->chip;
    uint32_t word = mcu->core.exception | nvic_next(mcu) << 12;
    word = with_bits(word, ICSR_PENDSTSET, nvic_is_pending(mcu, EXCEPTION_SYSTICK));
    return with_bits(word, ICSR_PENDSVSET, nvic_is_pending(mcu, EXCEPTION_PENDSV));
}

static void change_pending(chip *mcu, uint32_t icsr) {
    if (icsr & (ICSR_PENDSTSET | ICSR_PENDSTCLR)) {
        nvic_set_pending(mcu, EXCEPTION_SYSTICK, icsr & ICSR_PENDSTSET);
    }
    if (icsr & (ICSR_PENDSVSET | ICSR_PENDSVCLR)) {
        nvic_set_pending(mcu, EXCEPTION_PENDSV, icsr & ICSR_PENDSVSET);
    }
    if (icsr & ICSR_NMIPENDSET) {
        nvic_set_pending(mcu, EXCEPTION_NMI, true);
    }
}

/* SHPR1 to SHPR3 hold a byte for each of the exceptions after the hard fault. */
static void pass_on_priorities(const device *self) {
    for (unsigned each = EXCEPTION_HARD_FAULT + 1; each < EXCEPTION_IRQ0; each++) {
        const uint32_t word = self->reg[SHPR1 + each / 4 - 1];
        nvic_set_handler_priority(self->chip, each, field(word, each % 4 * 8, 8));
    }
    nvic_set_priority_grouping(self->chip, field(self->reg[AIRCR], 8, 3));
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    pass_on_priorities(self);
    if (index == ICSR) {
        change_pending(self->chip, value);
    } else if (index == AIRCR && value >> 16 != AIRCR_KEY) {
        chip_violation(self->chip, "SCB_AIRCR is written without its key, 0x05FA");
    } else if (index == AIRCR && (value & AIRCR_SYSRESETREQ)) {
        self->chip->pending_reset = RESET_SOFTWARE;
    } else if (index == VTOR && value != self->reg[VTOR]) {
        chip_violation(self->chip, "SCB_VTOR: 0x%08X is not aligned to 512 bytes", value);
    } else if (index == SCR && (value & SCR_SLEEPDEEP)) {
        device_lacks(self, "the stop and standby modes");
    } else if (index == CFSR || index == HFSR) {
        self->reg[index] = old & ~value;
    }
}

const device_model scb_model = {registers, COUNT_OF(registers), 0, .read = on_read,
                                .written = on_written};
