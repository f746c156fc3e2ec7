/* The two motors: an L293D with PWM from TIM2 on its enable pins. */
#ifndef UNICYCLE_STM32F4_MOTORS_H
#define UNICYCLE_STM32F4_MOTORS_H

#include <unicycle/io.h>

/* Takes all six pins from the timer and drives them low. Works in any state of the chip, and
 * holds until unicycle_motors_start(). */
void unicycle_motors_cut(void);

void unicycle_motors_start(void);

/* Takes effect at once. A duty that is not a number counts as 0. */
void unicycle_motors_drive(const float duty[UNICYCLE_AXES]);

/* Duty 0, with the direction pins low. Uses no float, so an interrupt handler can call it. */
void unicycle_motors_stop(void);

#endif
