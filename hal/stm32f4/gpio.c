#include "gpio.h"

#include "clock.h"

static gpio_registers *port_of(gpio_pin pin) {
    if (pin >= PC(0)) {
        return GPIOC;
    }
    return pin >= PB(0) ? GPIOB : GPIOA;
}

void unicycle_gpio_start(void) {
    enable_clocks(&RCC->AHB1ENR, RCC_AHB1ENR_GPIOAEN | RCC_AHB1ENR_GPIOBEN | RCC_AHB1ENR_GPIOCEN);
}

void unicycle_gpio_set_mode(gpio_pin pin, unsigned mode) {
    set_field(&port_of(pin)->MODER, GPIO_MODER_MODER0 << 2 * (pin % 16U), mode);
}

void unicycle_gpio_configure(gpio_pin pin, unsigned use) {
    gpio_registers *port = port_of(pin);
    const unsigned number = pin % 16U;
    set_field(number < 8 ? &port->AFRL : &port->AFRH, GPIO_AFRL_AFRL0 << 4 * (number % 8),
              use >> 4);
    set_field(&port->OTYPER, GPIO_OTYPER_OT0 << number, (use & PIN_OPEN_DRAIN) != 0);
    set_field(&port->PUPDR, GPIO_PUPDR_PUPDR0 << 2 * number, (use & PIN_PULL_UP) != 0);
    /* The mode comes last, so that the pin never drives in a way that was not asked for. */
    unicycle_gpio_set_mode(pin, use & GPIO_MODER_MODER0);
}

void unicycle_gpio_write(gpio_pin pin, bool high) {
    port_of(pin)->BSRR = (high ? GPIO_BSRR_BS0 : GPIO_BSRR_BR0) << pin % 16U;
}

bool unicycle_gpio_read(gpio_pin pin) {
    return (port_of(pin)->IDR & GPIO_IDR_IDR0 << pin % 16U) != 0;
}
