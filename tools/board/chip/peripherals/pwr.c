#include "chip/peripherals/pwr.h"

#include "chip/system/rcc.h"

enum {
    CR,
    CSR,
    VOLTAGE_SCALE_2 = 2
};

#define CSR_VOSRDY BIT(14)

static const register_spec registers[] = {
    [CR] = {"CR", 0xEFF3, VOLTAGE_SCALE_2 << 14},
    [CSR] = {"CSR", 0x300, CSR_VOSRDY},
};

static void refresh(device *self) {
    const bool full_speed = field(self->reg[CR], 14, 2) >= VOLTAGE_SCALE_2;
    rcc_set_voltage_limit(self->chip, full_speed ? 84000000 : 60000000);
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    (void)index, (void)old, (void)value;
    refresh(self);
    rcc_check_limits(self->chip);
}

const device_model pwr_model = {registers, COUNT_OF(registers), 0, .refresh = refresh,
                                .written = on_written};
