/* The motor currents, which ADC1 converts without pause. */
#ifndef UNICYCLE_STM32F4_CURRENTS_H
#define UNICYCLE_STM32F4_CURRENTS_H

#include "gpio.h"

#include <unicycle/io.h>

#define ADC_FULL_SCALE 4095
#define CURRENTS_ROUND_US 93.7f /* both channels, at 492 cycles of 10.5 MHz each */
#define CURRENTS_LEAST_PWM_HZ 100

/* The rounds of conversions that a reading is the mean of. They span whole periods of the PWM, and
 * at least 1.5 ms, so that the mean is free of the ripple that a single conversion would catch. */
static inline unsigned currents_rounds(float pwm_hz) {
    const unsigned periods = (unsigned)(0.0015f * pwm_hz + 0.999f);
    return (unsigned)((float)periods * (1e6f / CURRENTS_ROUND_US) / pwm_hz + 0.5f);
}

enum {
    CURRENTS_MOST_ROUNDS = 107 /* at the least frequency */
};

/* Makes the pin an analog input, with the longest sampling time. */
void unicycle_adc_connect(gpio_pin pin, unsigned channel);

void unicycle_currents_start(float pwm_hz);

/* The means over the last 1.5 ms, by the sensors' nominal zero and gain. */
void unicycle_currents_read(float current_a[UNICYCLE_AXES]);

#endif
