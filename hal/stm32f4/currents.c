#include "currents.h"

#include "board.h"
#include "clock.h"
#include "core.h"
#include "dma.h"

enum {
    DIVIDE_BY_8 = 3,
    SAMPLE_FOR_480_CYCLES = 7,
    POWER_UP_CYCLES = 3 * CYCLES_PER_US
};

static const dma_route route = {.controller = DMA2, .stream = 0, .channel = 0};
static volatile uint16_t conversions[CURRENTS_MOST_ROUNDS][UNICYCLE_AXES];
static unsigned rounds;

void unicycle_adc_connect(gpio_pin pin, unsigned channel) {
    unicycle_gpio_configure(pin, PIN_ANALOG);
    set_field(channel < 10 ? &ADC1->SMPR2 : &ADC1->SMPR1, BITS(3 * (channel % 10), 3),
              SAMPLE_FOR_480_CYCLES);
}

void unicycle_currents_start(float pwm_hz) {
    rounds = currents_rounds(pwm_hz);
    enable_clocks(&RCC->APB2ENR, RCC_APB2ENR_ADC1EN);
    ADC_COMMON->CCR = FIELD(ADC_COMMON_CCR_ADCPRE, DIVIDE_BY_8);
    unicycle_adc_connect(BOARD_REACTION_CURRENT, BOARD_REACTION_CURRENT_CHANNEL);
    unicycle_adc_connect(BOARD_ROLLING_CURRENT, BOARD_ROLLING_CURRENT_CHANNEL);
    ADC1->SQR1 = FIELD(ADC_SQR1_L, UNICYCLE_AXES - 1);
    ADC1->SQR3 = FIELD(ADC_SQR3_SQ1, BOARD_REACTION_CURRENT_CHANNEL) |
                 FIELD(ADC_SQR3_SQ2, BOARD_ROLLING_CURRENT_CHANNEL);
    ADC1->CR1 = ADC_CR1_SCAN;
    unicycle_dma_transfer(&route, DMA_FILL_RING | DMA_HALF_WORDS, &ADC1->DR, conversions,
                          rounds * UNICYCLE_AXES);
    ADC1->CR2 = ADC_CR2_ADON | ADC_CR2_CONT | ADC_CR2_DMA | ADC_CR2_DDS;
    spin_at_least(POWER_UP_CYCLES);
    ADC1->CR2 |= ADC_CR2_SWSTART;
}

void unicycle_currents_read(float current_a[UNICYCLE_AXES]) {
    const float amperes_per_count =
        BOARD_ADC_REFERENCE_V / BOARD_CURRENT_V_PER_A / (float)(ADC_FULL_SCALE * rounds);
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        uint32_t sum = 0;
        for (size_t round = 0; round < rounds; round++) {
            sum += conversions[round][wheel];
        }
        current_a[wheel] =
            (float)sum * amperes_per_count - BOARD_CURRENT_ZERO_V / BOARD_CURRENT_V_PER_A;
    }
}
