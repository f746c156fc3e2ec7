/* The motor currents, which ADC1 converts without pause. */
#ifndef UNICYCLE_STM32F4_CURRENTS_H
#define UNICYCLE_STM32F4_CURRENTS_H

#include <unicycle/io.h>

void unicycle_currents_start(void);

/* The means over the last 1.5 ms, by the sensors' nominal zero and gain. */
void unicycle_currents_read(float current_a[UNICYCLE_AXES]);

#endif
