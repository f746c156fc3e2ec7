#include "battery.h"

#include "board.h"
#include "currents.h"
#include "registers.h"

void unicycle_battery_start(void) {
    if (BOARD_BATTERY_DIVIDER > 0) {
        unicycle_adc_connect(BOARD_BATTERY, BOARD_BATTERY_CHANNEL);
        ADC1->JSQR = FIELD(ADC_JSQR_JSQ4, BOARD_BATTERY_CHANNEL); /* a sequence of one */
        ADC1->CR2 |= ADC_CR2_JSWSTART;
    }
}

float unicycle_battery_read(void) {
    if (BOARD_BATTERY_DIVIDER <= 0) {
        return 0.0f;
    }
    /* With half a count more, a battery that is unplugged reads as flat and not as absent. */
    const float counts = (float)ADC1->JDR1 + 0.5f;
    ADC1->CR2 |= ADC_CR2_JSWSTART;
    return counts * (BOARD_ADC_REFERENCE_V * (float)BOARD_BATTERY_DIVIDER / ADC_FULL_SCALE);
}
