#include "chip/system/rcc.h"

/* clang-format off */
enum {
    CR, PLLCFGR, CFGR, CIR, AHB1RSTR, AHB2RSTR, APB1RSTR = 8, APB2RSTR, AHB1ENR = 12, AHB2ENR,
    APB1ENR = 16, APB2ENR, AHB1LPENR = 20, AHB2LPENR, APB1LPENR = 24, APB2LPENR, BDCR = 28, CSR,
    SSCGR = 32, PLLI2SCFGR, DCKCFGR = 35
};
enum { SOURCE_HSI, SOURCE_HSE, SOURCE_PLL };
/* clang-format on */

#define CR_HSION BIT(0)
#define CR_HSEON BIT(16)
#define CR_PLLON BIT(24)
#define CR_PLLRDY BIT(25)
#define CR_PLLI2SON BIT(26)
#define PLLCFGR_PLLSRC BIT(22)
#define CFGR_SWS (BIT(2) | BIT(3))
#define CSR_RMVF BIT(24)
#define CSR_BORRSTF BIT(25)
#define CSR_PINRSTF BIT(26)
#define CSR_PORRSTF BIT(27)
#define CSR_SFTRSTF BIT(28)
#define CSR_IWDGRSTF BIT(29)
#define CSR_FLAGS UINT32_C(0xFE000000)
#define DCKCFGR_TIMPRE BIT(24)

#define MHZ 1000000U
#define HSI_HZ (16 * MHZ)
#define HSE_HZ (8 * MHZ) /* from the Nucleo's ST-LINK */
#define HZ_PER_WAIT_STATE (30 * MHZ)
#define FASTEST_APB1_HZ (42 * MHZ)
#define PLL_LOCK_NS (200 * MICROSECOND)

static const register_spec registers[] = {
    [CR] = {"CR", 0x050D00F9, 0x83},
    [PLLCFGR] = {"PLLCFGR", 0x0F437FFF, 0x24003010},
    [CFGR] = {"CFGR", 0xFFFFFCF3, 0},
    [CIR] = {"CIR", 0x3F00, 0},
    [AHB1RSTR] = {"AHB1RSTR", 0x0060109F, 0},
    [AHB2RSTR] = {"AHB2RSTR", 0x80, 0},
    [APB1RSTR] = {"APB1RSTR", 0x10E2C80F, 0},
    [APB2RSTR] = {"APB2RSTR", 0x00077931, 0},
    [AHB1ENR] = {"AHB1ENR", 0x0060109F, 0},
    [AHB2ENR] = {"AHB2ENR", 0x80, 0},
    [APB1ENR] = {"APB1ENR", 0x10E2C80F, 0},
    [APB2ENR] = {"APB2ENR", 0x00077931, 0},
    [AHB1LPENR] = {"AHB1LPENR", ALL_BITS, 0x7E6791FF},
    [AHB2LPENR] = {"AHB2LPENR", ALL_BITS, 0xF1},
    [APB1LPENR] = {"APB1LPENR", ALL_BITS, 0x36FEC9FF},
    [APB2LPENR] = {"APB2LPENR", ALL_BITS, 0x75F33},
    [BDCR] = {"BDCR", 0x18305, 0},
    [CSR] = {"CSR", 0x1, 0x0E000000},
    [SSCGR] = {"SSCGR", 0xCFFFFFFF, 0},
    [PLLI2SCFGR] = {"PLLI2SCFGR", 0x70007FC0, 0x20003000},
    [DCKCFGR] = {"DCKCFGR", DCKCFGR_TIMPRE, 0},
};

static const unsigned reset_registers[] = {0, AHB1RSTR, APB1RSTR, APB2RSTR};
static const unsigned enable_registers[] = {0, AHB1ENR, APB1ENR, APB2ENR};

typedef struct rcc {
    device base;
    uint32_t bus_hz[BUS_APB2 + 1];
    uint32_t fastest_hz; /* that the voltage scale allows */
    unsigned wait_states;
} rcc;

uint32_t rcc_bus_hz(const chip *mcu, device_bus bus) {
    return ((const rcc *)mcu->devices[RCC])->bus_hz[bus];
}

uint32_t rcc_timer_hz(const chip *mcu, device_bus bus) {
    const uint32_t factor = (mcu->devices[RCC]->reg[DCKCFGR] & DCKCFGR_TIMPRE) ? 4 : 2;
    const uint32_t hz = rcc_bus_hz(mcu, bus) * factor;
    return hz < rcc_bus_hz(mcu, BUS_CORE) ? hz : rcc_bus_hz(mcu, BUS_CORE);
}

static bool gate_bit(const device *peripheral, const unsigned *indices) {
    const device_site *site = peripheral->site;
    return peripheral->chip->devices[RCC]->reg[indices[site->bus]] & BIT(site->gate);
}

bool rcc_is_clocked(const device *peripheral) {
    return peripheral->site->bus == BUS_CORE || gate_bit(peripheral, enable_registers);
}

bool rcc_holds_in_reset(const device *peripheral) {
    return peripheral->site->bus != BUS_CORE && gate_bit(peripheral, reset_registers);
}

uint32_t rcc_reset_flags(const chip *mcu) {
    return mcu->devices[RCC]->reg[CSR] & CSR_FLAGS;
}

void rcc_note_reset(chip *mcu, reset_cause cause, uint32_t earlier_flags) {
    static const uint32_t flags[] = {[RESET_POWER] = CSR_PORRSTF | CSR_BORRSTF,
                                     [RESET_SOFTWARE] = CSR_SFTRSTF,
                                     [RESET_WATCHDOG] = CSR_IWDGRSTF};
    mcu->devices[RCC]->reg[CSR] = earlier_flags | flags[cause] | CSR_PINRSTF;
}

static double pll_input_hz(const device *self) {
    const uint32_t config = self->reg[PLLCFGR];
    return (double)((config & PLLCFGR_PLLSRC) ? HSE_HZ : HSI_HZ) / field(config, 0, 6);
}

static double vco_hz(const device *self) {
    return pll_input_hz(self) * field(self->reg[PLLCFGR], 6, 9);
}

static uint32_t system_hz(const device *self) {
    const unsigned source = field(self->reg[CFGR], 2, 2);
    if (source == SOURCE_PLL) {
        return (uint32_t)(vco_hz(self) / (2 + 2 * field(self->reg[PLLCFGR], 16, 2)) + 0.5);
    }
    return source == SOURCE_HSE ? HSE_HZ : HSI_HZ;
}

static void refresh(device *base) {
    static const unsigned ahb_shifts[16] = {[8] = 1, 2, 3, 4, 6, 7, 8, 9};
    static const unsigned apb_shifts[8] = {[4] = 1, 2, 3, 4};
    uint32_t *hz = ((rcc *)base)->bus_hz;
    hz[BUS_CORE] = hz[BUS_AHB1] = system_hz(base) >> ahb_shifts[field(base->reg[CFGR], 4, 4)];
    hz[BUS_APB1] = hz[BUS_CORE] >> apb_shifts[field(base->reg[CFGR], 10, 3)];
    hz[BUS_APB2] = hz[BUS_CORE] >> apb_shifts[field(base->reg[CFGR], 13, 3)];
}

void rcc_set_voltage_limit(chip *mcu, uint32_t fastest_hz) {
    ((rcc *)mcu->devices[RCC])->fastest_hz = fastest_hz;
}

void rcc_set_wait_states(chip *mcu, unsigned wait_states) {
    ((rcc *)mcu->devices[RCC])->wait_states = wait_states;
}

void rcc_check_limits(chip *mcu) {
    const rcc *self = (const rcc *)mcu->devices[RCC];
    const uint32_t core_hz = rcc_bus_hz(mcu, BUS_CORE);
    const unsigned wait_states = (core_hz - 1) / HZ_PER_WAIT_STATE;
    if (core_hz > self->fastest_hz) {
        chip_violation(mcu, "the core clock is %g MHz, and the voltage scale in PWR_CR allows %u",
                       (double)core_hz / MHZ, self->fastest_hz / MHZ);
    } else if (self->wait_states < wait_states) {
        chip_violation(mcu, "too few flash wait states: %g MHz needs %u, and FLASH_ACR has %u",
                       (double)core_hz / MHZ, wait_states, self->wait_states);
    } else if (rcc_bus_hz(mcu, BUS_APB1) > FASTEST_APB1_HZ) {
        chip_violation(mcu, "the APB1 clock is %g MHz, above its limit of 42",
                       (double)rcc_bus_hz(mcu, BUS_APB1) / MHZ);
    }
}

/* The system clock changes to the chosen source once that is ready. */
static void apply_clocks(device *self) {
    static const uint32_t ready_bits[] = {CR_HSION << 1, CR_HSEON << 1, CR_PLLRDY, 0};
    const unsigned wanted = field(self->reg[CFGR], 0, 2);
    if (self->reg[CR] & ready_bits[wanted]) {
        self->reg[CFGR] = (self->reg[CFGR] & ~CFGR_SWS) | wanted << 2;
    }
    chip_catch_up(self->chip);
    chip_refresh(self->chip);
    rcc_check_limits(self->chip);
}

static void start_pll(device *self) {
    if (field(self->reg[PLLCFGR], 0, 6) < 2 || pll_input_hz(self) < 0.95 * MHZ ||
        pll_input_hz(self) > 2.1 * MHZ) {
        chip_violation(self->chip, "PLLM is %u: the PLL's input must be from 1 to 2 MHz",
                       field(self->reg[PLLCFGR], 0, 6));
    } else if (vco_hz(self) < 192.0 * MHZ || vco_hz(self) > 432.0 * MHZ) {
        chip_violation(self->chip, "the PLL's oscillator is at %g MHz, outside 192 to 432",
                       vco_hz(self) / MHZ);
    } else if (self->reg[CR] & ((self->reg[PLLCFGR] & PLLCFGR_PLLSRC) ? CR_HSEON : CR_HSION)) {
        device_ring_in(self, PLL_LOCK_NS);
    }
}

static void switch_oscillators(device *self, uint32_t old) {
    const unsigned source = field(self->reg[CFGR], 2, 2);
    const bool external =
        source == SOURCE_PLL ? self->reg[PLLCFGR] & PLLCFGR_PLLSRC : source == SOURCE_HSE;
    /* What feeds the core cannot be stopped. */
    self->reg[CR] |= (external ? CR_HSEON : CR_HSION) | (source == SOURCE_PLL ? CR_PLLON : 0);

    /* Each ready flag is the bit above its switch. */
    const uint32_t quick = CR_HSION | CR_HSEON | CR_PLLI2SON;
    self->reg[CR] = (self->reg[CR] & ~(quick << 1)) | (self->reg[CR] & quick) << 1;
    if (!(self->reg[CR] & CR_PLLON)) {
        self->reg[CR] &= ~CR_PLLRDY;
        device_ring_at(self, NEVER);
    } else if (!(old & CR_PLLON)) {
        start_pll(self);
    }
}

static void reset_peripherals(chip *mcu) {
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        if (rcc_holds_in_reset(mcu->devices[id])) {
            device_reset(mcu->devices[id]);
        }
    }
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    if (index == CR) {
        switch_oscillators(self, old);
    } else if (index == PLLCFGR && (self->reg[CR] & CR_PLLON) && self->reg[PLLCFGR] != old) {
        self->reg[PLLCFGR] = old;
        chip_violation(self->chip, "RCC_PLLCFGR is changed while the PLL is on");
    } else if (index == BDCR || index == CSR) {
        self->reg[index] = with_bits(self->reg[index], BIT(1), value & BIT(0)); /* LSE, LSI ready */
        self->reg[CSR] &= index == CSR && (value & CSR_RMVF) ? ~CSR_FLAGS : ALL_BITS;
    } else if (index >= AHB1RSTR && index <= APB2RSTR) {
        reset_peripherals(self->chip);
    }
    apply_clocks(self);
    self->chip->wiring.outputs_changed(self->chip->wiring.context);
}

static void on_pll_locked(device *self) {
    self->reg[CR] |= CR_PLLRDY;
    apply_clocks(self);
}

const device_model rcc_model = {registers,          COUNT_OF(registers),   sizeof(rcc),
                                .refresh = refresh, .written = on_written, .ring = on_pll_locked};
