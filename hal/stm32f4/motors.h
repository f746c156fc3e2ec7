/* The two motors: an L293D with PWM from TIM2 on its enable pins. */
#ifndef UNICYCLE_STM32F4_MOTORS_H
#define UNICYCLE_STM32F4_MOTORS_H

#include <unicycle/io.h>

/* Takes all six pins from the timer and drives them low. Works in any state of the chip, and
 * holds until unicycle_motors_start(). */
void unicycle_motors_cut(void);

/* The first period of the PWM begins after `delay_us`, and the others keep in step with it for
 * good. The timer of timer.h must be running. */
void unicycle_motors_start(float pwm_hz, uint32_t delay_us);

/* Takes effect at once, in the middle of a period too. A duty that is not a number counts as 0. */
void unicycle_motors_drive(const float duty[UNICYCLE_AXES]);

/* Duty 0, with the direction pins low. Uses no float, so an interrupt handler can call it. */
void unicycle_motors_stop(void);

#endif
