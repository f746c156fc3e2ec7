#include "chip/peripherals/pwr.h"

#include "chip/system/rcc.h"

enum {
    CR,
    CSR,
    VOLTAGE_SCALE_2 = 2
};

#define CR_PVDE BIT(4)
#define CSR_PVDO BIT(2)
#define CSR_VOSRDY BIT(14)

static const register_spec registers[] = {
    [CR] = {"CR", 0xEFF3, VOLTAGE_SCALE_2 << 14},
    [CSR] = {"CSR", 0x300, CSR_VOSRDY},
};

static void refresh(device *self) {
    const bool full_speed = field(self->reg[CR], 14, 2) >= VOLTAGE_SCALE_2;
    rcc_set_voltage_limit(self->chip, full_speed ? 84000000 : 60000000);
}

/* The voltage detector's eight levels are nominally 2.2 to 2.9 V. */
static uint32_t on_read(device *self, unsigned index) {
    const double level_v = 2.2 + 0.1 * field(self->reg[CR], 5, 3);
    const bool low = (self->reg[CR] & CR_PVDE) && self->chip->supply_v < level_v;
    self->reg[CSR] = with_bits(self->reg[CSR], CSR_PVDO, low);
    return self->reg[index];
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    (void)index, (void)old, (void)value;
    refresh(self);
    rcc_check_limits(self->chip);
}

const device_model pwr_model = {registers,          COUNT_OF(registers), 0,
                                .refresh = refresh, .read = on_read,     .written = on_written};
