/* ADC1: regular and injected sequences, started by software or by a timer. */
#ifndef TOOLS_BOARD_CHIP_PERIPHERALS_ADC_H
#define TOOLS_BOARD_CHIP_PERIPHERALS_ADC_H

#include "chip/base/device.h"

extern const device_model adc_model, adc_common_model;

enum {
    TIMER_TRIGGER_OUTPUT = 0 /* a `source` of triggers, beside channels 1 to 4 */
};
bool adc_listens_to(const chip *mcu, device_id timer, unsigned source);
void adc_trigger(chip *mcu);

#endif
