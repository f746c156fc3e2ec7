/* Power control: the regulator's voltage scale limits the core clock. */
#include "chip/peripherals.h"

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

uint32_t pwr_fastest_hz(const chip *mcu) {
    return field(mcu->devices[PWR]->reg[CR], 14, 2) >= VOLTAGE_SCALE_2 ? 84000000 : 60000000;
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    (void)index, (void)old, (void)value;
    rcc_check_limits(self->chip);
}

const device_model pwr_model = {registers, COUNT_OF(registers), 0, .written = on_written};
