#include "chip/peripherals/crc.h"

enum {
    DR,
    IDR,
    CR
};

#define POLYNOMIAL UINT32_C(0x04C11DB7)
#define CR_RESET BIT(0)

static const register_spec registers[] = {
    [DR] = {"DR", 0, ALL_BITS}, [IDR] = {"IDR", 0xFF, 0}, [CR] = {"CR", 0, 0}};

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    if (index == DR) {
        uint32_t remainder = old ^ value;
        for (int bit = 0; bit < 32; bit++) {
            remainder = remainder << 1 ^ ((remainder & BIT(31)) ? POLYNOMIAL : 0);
        }
        self->reg[DR] = remainder;
    } else if (index == CR && (value & CR_RESET)) {
        self->reg[DR] = ALL_BITS;
    }
}

const device_model crc_model = {registers, COUNT_OF(registers), 0, .written = on_written};
