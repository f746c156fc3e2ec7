/* The pins of ports A to C. */
#ifndef UNICYCLE_STM32F4_GPIO_H
#define UNICYCLE_STM32F4_GPIO_H

#include <stdbool.h>
#include <stdint.h>

typedef uint8_t gpio_pin;
#define PA(number) (number)
#define PB(number) (16 + (number))
#define PC(number) (32 + (number))

/* A pin's use: an input unless one of the three modes is given, with any of the options. */
enum {
    PIN_OUTPUT = 1,
    PIN_PERIPHERAL = 2,
    PIN_ANALOG = 3,
    PIN_PULL_UP = 1 << 2,
    PIN_OPEN_DRAIN = 1 << 3
};

/* The mode that hands a pin to the peripheral with this alternate function. */
#define PIN_FUNCTION(number) (PIN_PERIPHERAL | PIN_READY_FOR(number))

/* The option that only chooses the function, for a later change of mode. */
#define PIN_READY_FOR(number) ((unsigned)(number) << 4)

void unicycle_gpio_start(void);
void unicycle_gpio_configure(gpio_pin pin, unsigned use);
/* Changes the mode alone, so that the pin passes through no other state. */
void unicycle_gpio_set_mode(gpio_pin pin, unsigned mode);
void unicycle_gpio_write(gpio_pin pin, bool high);
bool unicycle_gpio_read(gpio_pin pin);

#endif
