#include "chip/peripherals/gpio.h"

/* clang-format off */
enum { MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, LCKR, AFRL, AFRH };
enum { PULL_NONE, PULL_UP, PULL_DOWN };

#define PORT_REGISTERS(modes, speeds, pulls) {      \
    [MODER] = {"MODER", ALL_BITS, modes},           \
    [OTYPER] = {"OTYPER", 0xFFFF, 0},               \
    [OSPEEDR] = {"OSPEEDR", ALL_BITS, speeds},      \
    [PUPDR] = {"PUPDR", ALL_BITS, pulls},           \
    [IDR] = {"IDR", 0, 0},                          \
    [ODR] = {"ODR", 0xFFFF, 0},                     \
    [BSRR] = {"BSRR", 0, 0},                        \
    [LCKR] = {"LCKR", 0x1FFFF, 0},                  \
    [AFRL] = {"AFRL", ALL_BITS, 0},                 \
    [AFRH] = {"AFRH", ALL_BITS, 0}}
/* clang-format on */

static const register_spec registers[] = PORT_REGISTERS(0, 0, 0);
static const register_spec a_registers[] = PORT_REGISTERS(0xA8000000, 0x0C000000, 0x64000000);
static const register_spec b_registers[] = PORT_REGISTERS(0x280, 0xC0, 0x100);

pin_state gpio_pin(const chip *mcu, pin_id pin) {
    const uint32_t *reg = mcu->devices[GPIOA + pin / 16]->reg;
    const unsigned number = pin % 16;
    return (pin_state){.mode = (pin_mode)field(reg[MODER], 2 * number, 2),
                       .function = field(reg[AFRL + number / 8], number % 8 * 4, 4),
                       .open_drain = field(reg[OTYPER], number, 1),
                       .high = field(reg[ODR], number, 1)};
}

uint32_t gpio_levels(chip *mcu, unsigned port) {
    const uint32_t *reg = mcu->devices[GPIOA + port]->reg;
    uint32_t held_high = 0;
    uint32_t held_low = 0;
    mcu->wiring.port_inputs(mcu->wiring.context, port, &held_high, &held_low);

    /* An input that nothing holds or pulls reads as noise. */
    uint32_t levels = (uint32_t)(mcu->time.now_ns * UINT64_C(0x9E3779B97F4A7C15) >> 48);
    for (unsigned number = 0; number < 16; number++) {
        const uint32_t bit = BIT(number);
        const unsigned mode = field(reg[MODER], 2 * number, 2);
        const unsigned pull = field(reg[PUPDR], 2 * number, 2);
        if (mode == PIN_ANALOG) {
            levels &= ~bit;
        } else if (mode == PIN_OUTPUT && !(reg[ODR] & reg[OTYPER] & bit)) {
            levels = with_bits(levels, bit, reg[ODR] & bit);
        } else if ((held_high | held_low) & bit) {
            levels = with_bits(levels, bit, !(held_low & bit));
        } else if (pull != PULL_NONE) {
            levels = with_bits(levels, bit, pull == PULL_UP);
        }
    }
    return levels;
}

static uint32_t on_read(device *self, unsigned index) {
    return index == IDR ? gpio_levels(self->chip, self->id - GPIOA) : self->reg[index];
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    if (index == BSRR) {
        index = ODR;
        old = self->reg[ODR];
        self->reg[ODR] = (old & ~(value >> 16)) | (value & 0xFFFF);
    }
    if (self->reg[index] != old) {
        self->chip->wiring.outputs_changed(self->chip->wiring.context);
        chip_pins_changed(self->chip);
    }
}

const device_model gpio_model = {registers, COUNT_OF(registers), 0, .read = on_read,
                                 .written = on_written};
const device_model gpio_a_model = {a_registers, COUNT_OF(a_registers), 0, .read = on_read,
                                   .written = on_written};
const device_model gpio_b_model = {b_registers, COUNT_OF(b_registers), 0, .read = on_read,
                                   .written = on_written};
