#include "motors.h"

#include "board.h"
#include "clock.h"
#include "core.h"

#include <math.h>
#include <stddef.h>

enum {
    PERIOD_COUNTS = CLOCK_TIMER_HZ / BOARD_PWM_HZ,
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

void unicycle_motors_start(void) {
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_TIM2EN);
    TIM2->PSC = 0;
    TIM2->ARR = PERIOD_COUNTS - 1;
    TIM2->CCR1 = 0;
    TIM2->CCR2 = 0;
    /* Without preload, a new duty does not wait for the period to end. */
    TIM2->CCMR1 = FIELD(TIM_CCMR1_OC1M, PWM_MODE_1) | FIELD(TIM_CCMR1_OC2M, PWM_MODE_1);
    TIM2->CCER = TIM_CCER_CC1E | TIM_CCER_CC2E;
    TIM2->EGR = TIM_EGR_UG;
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
            *motors[i].compare = (uint32_t)(size * (float)PERIOD_COUNTS + 0.5f);
        }
    }
}

void unicycle_motors_stop(void) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        *motors[i].compare = 0;
        set_direction(i, 0);
    }
}
