#include "chip/peripherals/debug.h"

#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

/* clang-format off */
enum { DWT_CTRL, DWT_CYCCNT };
enum { ITM_TER, ITM_TCR = 0x80 / 4 };
enum {
    DHCSR, DEMCR = 3, STIR = (0xF00 - 0xDF0) / 4, FPCCR = (0xF34 - 0xDF0) / 4, FPCAR, FPDSCR, MVFR0,
    MVFR1
};
/* clang-format on */

#define DWT_CTRL_CYCCNTENA BIT(0)
#define DEMCR_TRCENA BIT(24)

typedef struct dwt {
    device base;
    ticker clock;
} dwt;

static const register_spec dwt_registers[] = {
    [DWT_CTRL] = {"CTRL", 0x007F1FFF, 0x40000000},
    [DWT_CYCCNT] = {"CYCCNT", ALL_BITS, 0},
};

static void dwt_catch_up(device *base) {
    base->reg[DWT_CYCCNT] += (uint32_t)ticker_take(&((dwt *)base)->clock, device_now_ns(base));
}

static bool is_tracing(const chip *mcu) {
    return mcu->devices[DEBUG_CORE]->reg[DEMCR] & DEMCR_TRCENA;
}

static void dwt_refresh(device *base) {
    const bool counts = is_tracing(base->chip) && (base->reg[DWT_CTRL] & DWT_CTRL_CYCCNTENA);
    ticker_tune(&((dwt *)base)->clock, device_now_ns(base),
                counts ? rcc_bus_hz(base->chip, BUS_CORE) : 0);
}

static uint32_t dwt_read(device *base, unsigned index) {
    if (index == DWT_CYCCNT && !is_tracing(base->chip)) {
        chip_violation(base->chip, "DWT_CYCCNT is read while TRCENA is off in DEMCR");
    }
    return base->reg[index];
}

static void dwt_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    (void)index, (void)old, (void)value;
    dwt_refresh(base);
}

const device_model dwt_model = {dwt_registers,
                                COUNT_OF(dwt_registers),
                                sizeof(dwt),
                                .catch_up = dwt_catch_up,
                                .refresh = dwt_refresh,
                                .read = dwt_read,
                                .written = dwt_written};

/* Without a debugger the trace port stays off. */
static const register_spec itm_registers[] = {[ITM_TER] = {"TER", 0, 0}, [ITM_TCR] = {"TCR", 0, 0}};

const device_model itm_model = {itm_registers, COUNT_OF(itm_registers), .size = 0};

static const register_spec core_registers[] = {
    [DHCSR] = {"DHCSR", 0, 0},
    [DEMCR] = {"DEMCR", 0x010F07F1, 0},
    [STIR] = {"STIR", 0, 0},
    [FPCCR] = {"FPCCR", 0xC0000000, 0xC0000000},
    [FPCAR] = {"FPCAR", 0xFFFFFFF8, 0},
    [FPDSCR] = {"FPDSCR", 0x07C00000, 0},
    [MVFR0] = {"MVFR0", 0, 0x10110021},
    [MVFR1] = {"MVFR1", 0, 0x11000011},
};

static void core_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    (void)old;
    if (index == STIR) {
        nvic_set_pending(self->chip, EXCEPTION_IRQ0 + field(value, 0, 9), true);
    } else if (index == DEMCR) {
        dwt_catch_up(self->chip->devices[DWT]);
        dwt_refresh(self->chip->devices[DWT]);
    }
}

const device_model debug_core_model = {core_registers, COUNT_OF(core_registers), 0,
                                       .written = core_written};

static const register_spec dbgmcu_registers[] = {
    {"DBGMCU_IDCODE", 0, 0x10006433},
    {"DBGMCU_CR", 0xE7, 0},
    {"DBGMCU_APB1_FZ", 0x00E01C0F, 0},
    {"DBGMCU_APB2_FZ", 0x00070001, 0},
};

const device_model dbgmcu_model = {dbgmcu_registers, COUNT_OF(dbgmcu_registers), .size = 0};
