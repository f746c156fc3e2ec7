/* The ports. A and B differ from the rest in the debugger's pins, which start out connected. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_GPIO_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_GPIO_H

#include "chip/base/device.h"

extern const device_model gpio_model, gpio_a_model, gpio_b_model;

typedef enum pin_mode {
    PIN_INPUT,
    PIN_OUTPUT,
    PIN_ALTERNATE,
    PIN_ANALOG
} pin_mode;
typedef struct pin_state {
    pin_mode mode;
    unsigned function; /* in PIN_ALTERNATE mode */
    bool open_drain;
    bool high; /* its bit in the output register */
} pin_state;
pin_state gpio_pin(const chip *mcu, pin_id pin);
uint32_t gpio_levels(chip *mcu, unsigned port);

#endif
