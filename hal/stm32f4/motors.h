/* The two motors: each has a channel of TIM2, and the wiring that board.h gives it. */
#ifndef UNICYCLE_STM32F4_MOTORS_H
#define UNICYCLE_STM32F4_MOTORS_H

#include <unicycle/config.h>

/* The frequency for a config that gives none. */
float unicycle_motors_usual_pwm_hz(void);

/* Null if the wirings suit the config's drives, and that frequency. */
const char *unicycle_motors_objection(const unicycle_config *config, float pwm_hz);

/* Takes the pins from the timer and switches the motors off. Works in any state of the chip, and
 * holds until unicycle_motors_start(). */
void unicycle_motors_cut(void);

/* The first period of the PWM begins after `delay_us`, and the others keep in step with it for
 * good. The timer of timer.h must be running. */
void unicycle_motors_start(float pwm_hz, uint32_t delay_us);

/* Takes effect at once, in the middle of a period too. A duty that is not a number counts as 0. */
void unicycle_motors_drive(const float duty[UNICYCLE_AXES]);

/* Bridges coast, and a Nidec brakes. Uses no float, so an interrupt handler can call it. */
void unicycle_motors_stop(void);

#endif
