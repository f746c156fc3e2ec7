/* The wheel encoders, counted by TIM3 and TIM4 on both edges of both channels. */
#ifndef UNICYCLE_STM32F4_ENCODERS_H
#define UNICYCLE_STM32F4_ENCODERS_H

#include <unicycle/io.h>

void unicycle_encoders_start(void);
void unicycle_encoders_read(uint16_t counts[UNICYCLE_AXES]);

#endif
