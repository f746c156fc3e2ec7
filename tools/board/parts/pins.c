#include "parts/pins.h"

#include <stdio.h>

typedef struct wiring {
    const char *name;
    pin_id pin;
    pin_mode mode;
    unsigned function;
    bool driven_from_outside; /* at any time; the I2C lines are checked as they are used */
} wiring;

static const wiring nets[NET_COUNT] = {
    [NET_REACTION_ENABLE] = {"reaction motor PWM, TIM2 CH2", PIN('A', 1), PIN_ALTERNATE, 1, false},
    [NET_REACTION_FORWARD] = {"reaction motor direction", PIN('B', 13), PIN_OUTPUT, 0, false},
    [NET_REACTION_BACKWARD] = {"reaction motor direction", PIN('B', 14), PIN_OUTPUT, 0, false},
    [NET_REACTION_SECOND_PWM] = {"reaction motor PWM, TIM2 CH2", PIN('B', 3), PIN_ALTERNATE, 1,
                                 false},
    [NET_ROLLING_ENABLE] = {"rolling motor PWM, TIM2 CH1", PIN('A', 0), PIN_ALTERNATE, 1, false},
    [NET_ROLLING_FORWARD] = {"rolling motor direction", PIN('C', 2), PIN_OUTPUT, 0, false},
    [NET_ROLLING_BACKWARD] = {"rolling motor direction", PIN('C', 3), PIN_OUTPUT, 0, false},
    [NET_ROLLING_SECOND_PWM] = {"rolling motor PWM, TIM2 CH1", PIN('A', 15), PIN_ALTERNATE, 1,
                                false},
    [NET_REACTION_ENCODER_A] = {"reaction encoder, TIM3 CH1", PIN('A', 6), PIN_ALTERNATE, 2, true},
    [NET_REACTION_ENCODER_B] = {"reaction encoder, TIM3 CH2", PIN('A', 7), PIN_ALTERNATE, 2, true},
    [NET_ROLLING_ENCODER_A] = {"rolling encoder, TIM4 CH1", PIN('B', 6), PIN_ALTERNATE, 2, true},
    [NET_ROLLING_ENCODER_B] = {"rolling encoder, TIM4 CH2", PIN('B', 7), PIN_ALTERNATE, 2, true},
    [NET_REACTION_CURRENT] = {"reaction current, ADC1 IN4", PIN('A', 4), PIN_ANALOG, 0, true},
    [NET_ROLLING_CURRENT] = {"rolling current, ADC1 IN14", PIN('C', 4), PIN_ANALOG, 0, true},
    [NET_BATTERY] = {"battery divider, ADC1 IN8", PIN('B', 0), PIN_ANALOG, 0, false},
    [NET_SCL] = {"I2C1 SCL", PIN('B', 8), PIN_ALTERNATE, 4, false},
    [NET_SDA] = {"I2C1 SDA", PIN('B', 9), PIN_ALTERNATE, 4, false},
    [NET_IMU_TX] = {"USART1 TX", PIN('A', 9), PIN_ALTERNATE, 7, false},
    [NET_IMU_RX] = {"USART1 RX", PIN('A', 10), PIN_ALTERNATE, 7, true},
    [NET_WIFI_TX] = {"USART6 TX", PIN('C', 6), PIN_ALTERNATE, 8, false},
    [NET_WIFI_RX] = {"USART6 RX", PIN('C', 7), PIN_ALTERNATE, 8, true},
    [NET_ST_LINK_TX] = {"USART2 TX", PIN('A', 2), PIN_ALTERNATE, 7, false},
    [NET_ST_LINK_RX] = {"USART2 RX", PIN('A', 3), PIN_ALTERNATE, 7, true},
    [NET_RUN_SWITCH] = {"run switch", PIN('C', 0), PIN_INPUT, 0, true},
    [NET_LOG_SWITCH] = {"log switch", PIN('C', 1), PIN_INPUT, 0, true},
    [NET_BUTTON] = {"button", PIN('C', 13), PIN_INPUT, 0, true},
    [NET_LED] = {"LED", PIN('A', 5), PIN_OUTPUT, 0, false},
};

typedef struct phrase {
    char text[64];
} phrase;

static phrase name_of(net which) {
    const wiring *wire = &nets[which];
    phrase name;
    snprintf(name.text, sizeof name.text, "P%c%u (%s)", 'A' + wire->pin / 16, wire->pin % 16,
             wire->name);
    return name;
}

static phrase mode_in_words(pin_mode mode, unsigned function) {
    static const char *const modes[] = {
        [PIN_INPUT] = "input", [PIN_OUTPUT] = "output", [PIN_ANALOG] = "analog"};
    phrase words;
    if (mode == PIN_ALTERNATE) {
        snprintf(words.text, sizeof words.text, "alternate function %u", function);
    } else {
        snprintf(words.text, sizeof words.text, "%s mode", modes[mode]);
    }
    return words;
}

pin_id net_pin(net which) {
    return nets[which].pin;
}

bool net_is_set_up(const chip *mcu, net which) {
    const pin_state pin = gpio_pin(mcu, nets[which].pin);
    return pin.mode == nets[which].mode &&
           (pin.mode != PIN_ALTERNATE || pin.function == nets[which].function);
}

bool net_require(chip *mcu, net which) {
    if (net_is_set_up(mcu, which)) {
        return true;
    }
    const pin_state pin = gpio_pin(mcu, nets[which].pin);
    const phrase name = name_of(which);
    const phrase found = mode_in_words(pin.mode, pin.function);
    const phrase needed = mode_in_words(nets[which].mode, nets[which].function);
    chip_violation(mcu, "%s is used in %s, and needs %s", name.text, found.text, needed.text);
    return false;
}

bool net_is_driven(const chip *mcu, net which, bool high) {
    const pin_state pin = gpio_pin(mcu, nets[which].pin);
    return pin.mode == PIN_OUTPUT && pin.high == high && !(high && pin.open_drain);
}

void net_require_open_drain(chip *mcu, net which) {
    if (!gpio_pin(mcu, nets[which].pin).open_drain) {
        const phrase name = name_of(which);
        chip_violation(mcu, "%s is a push-pull output, and fights the part that it leads to",
                       name.text);
    }
}

void nets_check_contention(chip *mcu) {
    for (net which = 0; which < NET_COUNT; which++) {
        if (nets[which].driven_from_outside && gpio_pin(mcu, nets[which].pin).mode == PIN_OUTPUT) {
            net_require_open_drain(mcu, which);
        }
    }
}
