#include "motors.h"

#include "board.h"
#include "clock.h"
#include "core.h"
#include "currents.h"
#include "timer.h"

#include <math.h>
#include <stddef.h>

#define QUOTED(words) #words
#define TEXT_OF(macro) QUOTED(macro)

/* Constants, so that a wiring which neither motor has takes no flash. */
#define USES(kind) (BOARD_REACTION_WIRING == (kind) || BOARD_ROLLING_WIRING == (kind))
#define HAS(pins, kind) (USES(kind) && (pins)->wiring == (kind))

/* The motors share a timer, so its frequency must suit both. */
#define NIDEC_PWM_HZ 20000
#define FAST_DRIVER_PWM_HZ 25000
#if USES(WIRING_NIDEC_24H)
#define LEAST_PWM_HZ NIDEC_PWM_HZ
#else
#define LEAST_PWM_HZ CURRENTS_LEAST_PWM_HZ
#endif
#if USES(WIRING_ENABLE_AND_DIRECTION)
#define MOST_PWM_HZ BOARD_MOST_PWM_HZ
#else
#define MOST_PWM_HZ FAST_DRIVER_PWM_HZ
#endif
#if LEAST_PWM_HZ > MOST_PWM_HZ
#error "A Nidec 24H needs 20 kHz. If the other motor's driver takes that, raise BOARD_MOST_PWM_HZ."
#endif

enum {
    COUNTS_PER_US = CLOCK_TIMER_HZ / 1000000,
    HIGH_FOR_THE_DUTY = 6, /* PWM modes 1 and 2 */
    LOW_FOR_THE_DUTY = 7,
    TIM2_FUNCTION = 1,
    TURN_OFF_CYCLES = 2 * CYCLES_PER_US /* the driver's outputs follow within about 1 us */
};

typedef struct motor {
    reg32 *compare;
    uint8_t wiring;
    gpio_pin enable, forward, backward, second_pwm;
} motor;

static const motor motors[UNICYCLE_AXES] = {
    [UNICYCLE_REACTION] = {&TIM2->CCR2, BOARD_REACTION_WIRING, BOARD_REACTION_ENABLE,
                           BOARD_REACTION_FORWARD, BOARD_REACTION_BACKWARD,
                           BOARD_REACTION_SECOND_PWM},
    [UNICYCLE_ROLLING] = {&TIM2->CCR1, BOARD_ROLLING_WIRING, BOARD_ROLLING_ENABLE,
                          BOARD_ROLLING_FORWARD, BOARD_ROLLING_BACKWARD, BOARD_ROLLING_SECOND_PWM},
};

/* 1 forward, -1 backward, 0 off. */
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

float unicycle_motors_usual_pwm_hz(void) {
    return USES(WIRING_NIDEC_24H) ? NIDEC_PWM_HZ : BOARD_PWM_HZ;
}

const char *unicycle_motors_objection(const unicycle_config *config, float pwm_hz) {
    if (!(pwm_hz >= LEAST_PWM_HZ && pwm_hz <= MOST_PWM_HZ)) {
        return "pwm_hz must be from " TEXT_OF(LEAST_PWM_HZ) " to " TEXT_OF(MOST_PWM_HZ);
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (HAS(&motors[i], WIRING_TWO_PWM) && config->wheels[i].drive != UNICYCLE_DRIVE_BRAKE) {
            return "a motor with two PWM inputs needs drive = brake in the robot file";
        }
    }
    return NULL;
}

static void hold(gpio_pin pin, bool high) {
    unicycle_gpio_write(pin, high);
    unicycle_gpio_configure(pin, PIN_OUTPUT);
}

void unicycle_motors_cut(void) {
    unicycle_gpio_start();
    for (const motor *pins = motors; pins < motors + UNICYCLE_AXES; pins++) {
        if (HAS(pins, WIRING_TWO_PWM)) {
            hold(pins->enable, false);
            hold(pins->second_pwm, false);
        } else {
            const bool is_nidec = HAS(pins, WIRING_NIDEC_24H);
            hold(is_nidec ? pins->backward : pins->enable, false); /* the pin that stops it */
            hold(is_nidec ? pins->enable : pins->backward, is_nidec);
            hold(pins->forward, false);
        }
    }
}

static unsigned pwm_mode(int wiring) {
    return wiring == WIRING_ENABLE_AND_DIRECTION ? HIGH_FOR_THE_DUTY : LOW_FOR_THE_DUTY;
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
    TIM2->CCMR1 = FIELD(TIM_CCMR1_OC1M, pwm_mode(BOARD_ROLLING_WIRING)) | TIM_CCMR1_OC1PE |
                  FIELD(TIM_CCMR1_OC2M, pwm_mode(BOARD_REACTION_WIRING)) | TIM_CCMR1_OC2PE;
    TIM2->CCER = TIM_CCER_CC1E | TIM_CCER_CC2E;
    load_duties();
    TIM2->CR1 = TIM_CR1_CEN;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (HAS(&motors[i], WIRING_TWO_PWM)) { /* they stay plain outputs until the motor runs */
            unicycle_gpio_configure(motors[i].enable, PIN_OUTPUT | PIN_READY_FOR(TIM2_FUNCTION));
            unicycle_gpio_configure(motors[i].second_pwm,
                                    PIN_OUTPUT | PIN_READY_FOR(TIM2_FUNCTION));
        } else {
            unicycle_gpio_configure(motors[i].enable, PIN_FUNCTION(TIM2_FUNCTION));
        }
    }
}

/* Both inputs high brake, and both low coast. To drive, one stays high, and the timer pulls the
 * other low for the duty. */
static void steer_two_pwm(const motor *pins, int8_t direction) {
    mask_interrupts(); /* I2C changes the modes of port B too */
    unicycle_gpio_set_mode(pins->enable, PIN_OUTPUT);
    unicycle_gpio_set_mode(pins->second_pwm, PIN_OUTPUT);
    unicycle_gpio_write(pins->enable, direction != 0);
    unicycle_gpio_write(pins->second_pwm, direction != 0);
    if (direction != 0) {
        unicycle_gpio_set_mode(direction > 0 ? pins->second_pwm : pins->enable, PIN_PERIPHERAL);
    }
    unmask_interrupts();
}

/* The direction changes only at duty 0. Two direction pins are never high together. */
static void set_direction(size_t wheel, int8_t direction) {
    const motor *pins = &motors[wheel];
    if (direction == directions[wheel]) {
        return;
    }
    *pins->compare = 0;
    load_duties();
    spin_at_least(TURN_OFF_CYCLES);
    if (HAS(pins, WIRING_TWO_PWM)) {
        steer_two_pwm(pins, direction);
    } else if (HAS(pins, WIRING_NIDEC_24H)) {
        unicycle_gpio_write(pins->forward, direction > 0);
        unicycle_gpio_write(pins->backward, direction != 0);
    } else {
        unicycle_gpio_write(pins->forward, false);
        unicycle_gpio_write(pins->backward, direction < 0);
        unicycle_gpio_write(pins->forward, direction > 0);
    }
    directions[wheel] = direction;
}

void unicycle_motors_drive(const float duty[UNICYCLE_AXES]) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float size = fabsf(duty[i]);
        set_direction(i, duty[i] < 0.0f ? -1 : 1);
        if (size < 1.0f) {
            *motors[i].compare = (uint32_t)(size * (float)period_counts + 0.5f);
        } else {
            *motors[i].compare = isnan(size) ? 0 : period_counts;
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
