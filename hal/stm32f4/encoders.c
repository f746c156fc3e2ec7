#include "encoders.h"

#include "board.h"
#include "clock.h"

enum {
    BOTH_CHANNELS = 3,
    OWN_INPUT = 1,
    FILTER = 10, /* an edge counts after five samples at a sixteenth of the clock: 1 us */
    TIM3_TIM4_FUNCTION = 2
};

static void start_counter(tim_registers *timer, gpio_pin a, gpio_pin b) {
    unicycle_gpio_configure(a, PIN_FUNCTION(TIM3_TIM4_FUNCTION));
    unicycle_gpio_configure(b, PIN_FUNCTION(TIM3_TIM4_FUNCTION));
    timer->ARR = UINT16_MAX;
    timer->CCMR1 = FIELD(TIM_CCMR1_CC1S, OWN_INPUT) | FIELD(TIM_CCMR1_IC1F, FILTER) |
                   FIELD(TIM_CCMR1_CC2S, OWN_INPUT) | FIELD(TIM_CCMR1_IC2F, FILTER);
    timer->CCER = TIM_CCER_CC1E | TIM_CCER_CC2E;
    timer->SMCR = FIELD(TIM_SMCR_SMS, BOTH_CHANNELS);
    timer->CR1 = TIM_CR1_CEN;
}

void unicycle_encoders_start(void) {
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_TIM3EN | RCC_APB1ENR_TIM4EN);
    start_counter(TIM3, BOARD_REACTION_ENCODER_A, BOARD_REACTION_ENCODER_B);
    start_counter(TIM4, BOARD_ROLLING_ENCODER_A, BOARD_ROLLING_ENCODER_B);
}

void unicycle_encoders_read(uint16_t counts[UNICYCLE_AXES]) {
    counts[UNICYCLE_REACTION] = (uint16_t)(BOARD_REACTION_ENCODER_SIGN * (uint16_t)TIM3->CNT);
    counts[UNICYCLE_ROLLING] = (uint16_t)(BOARD_ROLLING_ENCODER_SIGN * (uint16_t)TIM4->CNT);
}
