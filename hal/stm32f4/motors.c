#include "motors.h"

#include "board.h"
#include "clock.h"
#include "core.h"
#include "timer.h"

#include <math.h>
#include <stddef.h>

enum {
    COUNTS_PER_US = CLOCK_TIMER_HZ / 1000000,
    PWM_MODE_1 = 6,
    TIM2_FUNCTION = 1,
    TURN_OFF_CYCLES = 2 * CYCLES_PER_US /* the driver's outputs follow within about 1 us */
};

typedef struct motor {
    reg32 *compare;
    gpio_pin enable, forward, backward;
} motor;

static const motor motors[UNICYCLE_AXES] = {
    [UNICYCLE_REACTION] = {&TIM2->CCR2, BOARD_REACTION_ENABLE, BOARD_REACTION_FORWARD,
                           BOARD_REACTION_BACKWARD},
    [UNICYCLE_ROLLING] = {&TIM2->CCR1, BOARD_ROLLING_ENABLE, BOARD_ROLLING_FORWARD,
                          BOARD_ROLLING_BACKWARD},
};

/* 1 forward, -1 backward, 0 with both pins low. */
static volatile int8_t directions[UNICYCLE_AXES];

static uint32_t period_counts;
static uint32_t loaded_us;    /* when the duties were last loaded */
static uint32_t loaded_count; /* the counter's value then */

/* ST guarantees a PWM only with preload, by which a duty would wait for the period to end. An
 * update event loads it now, but also clears the counter. Cutting periods short would change the
 * mean duty, so the counter is put back. Its value comes from the clock, and so gathers no error.
 */
static void load_duties(void) {
    mask_interrupts();
    const uint32_t now_us = timer_now();
    const uint32_t counts = (now_us - loaded_us) % period_counts * COUNTS_PER_US;
    const uint32_t count = (loaded_count + counts) % period_counts;
    TIM2->EGR = TIM_EGR_UG;
    TIM2->CNT = count;
    loaded_us = now_us;
    loaded_count = count;
    unmask_interrupts();
}

static void hold_low(gpio_pin pin) {
    unicycle_gpio_write(pin, false);
    unicycle_gpio_configure(pin, PIN_OUTPUT);
}

void unicycle_motors_cut(void) {
    unicycle_gpio_start();
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        hold_low(motors[i].enable);
        hold_low(motors[i].forward);
        hold_low(motors[i].backward);
    }
}

void unicycle_motors_start(float pwm_hz, uint32_t delay_us) {
    period_counts = (uint32_t)(1e6f * COUNTS_PER_US / pwm_hz + 0.5f);
    loaded_us = timer_now();
    loaded_count = period_counts - delay_us * COUNTS_PER_US % period_counts;
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_TIM2EN);
    TIM2->PSC = 0;
    TIM2->ARR = period_counts - 1;
    TIM2->CCR1 = 0;
    TIM2->CCR2 = 0;
    TIM2->CCMR1 = FIELD(TIM_CCMR1_OC1M, PWM_MODE_1) | TIM_CCMR1_OC1PE |
                  FIELD(TIM_CCMR1_OC2M, PWM_MODE_1) | TIM_CCMR1_OC2PE;
    TIM2->CCER = TIM_CCER_CC1E | TIM_CCER_CC2E;
    load_duties();
    TIM2->CR1 = TIM_CR1_CEN;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_gpio_configure(motors[i].enable, PIN_FUNCTION(TIM2_FUNCTION));
    }
}

/* The direction pins change only while the bridge is off, and are never high together. */
static void set_direction(size_t wheel, int8_t direction) {
    const motor *pins = &motors[wheel];
    if (direction == directions[wheel]) {
        return;
    }
    *pins->compare = 0;
    load_duties();
    spin_at_least(TURN_OFF_CYCLES);
    unicycle_gpio_write(pins->forward, false);
    unicycle_gpio_write(pins->backward, direction < 0);
    unicycle_gpio_write(pins->forward, direction > 0);
    directions[wheel] = direction;
}

void unicycle_motors_drive(const float duty[UNICYCLE_AXES]) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const int8_t direction = (int8_t)((duty[i] > 0.0f) - (duty[i] < 0.0f));
        set_direction(i, direction);
        if (direction != 0) {
            const float size = fabsf(duty[i]) < 1.0f ? fabsf(duty[i]) : 1.0f;
            *motors[i].compare = (uint32_t)(size * (float)period_counts + 0.5f);
        }
    }
    load_duties();
}

void unicycle_motors_stop(void) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        *motors[i].compare = 0;
        set_direction(i, 0);
    }
    load_duties();
}
