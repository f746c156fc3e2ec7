/* Time and alarms, from TIM5. It counts microseconds by itself, even while an erase stalls the
 * processor. A 32-bit time is the low half of the 64-bit one, and wraps every 71 minutes. */
#ifndef UNICYCLE_STM32F4_TIMER_H
#define UNICYCLE_STM32F4_TIMER_H

#include "registers.h"

/* Each alarm is one compare channel, and its value is that channel's flag. */
typedef enum timer_alarm {
    ALARM_TICK = TIM_SR_CC1IF,
    ALARM_I2C = TIM_SR_CC2IF,
    ALARM_MOTORS = TIM_SR_CC3IF
} timer_alarm;

void unicycle_timer_start(void);

static inline uint32_t timer_now(void) {
    return TIM5->CNT;
}

static inline bool timer_has_reached(uint32_t time_us) {
    return timer_now() - time_us < BIT(31);
}

/* Not for interrupt handlers. Call it at least once between two wraps. */
uint64_t unicycle_timer_now_us(void);

/* Replaces the alarm's time. One that has passed rings at once. */
void unicycle_timer_set_alarm(timer_alarm alarm, uint32_t time_us);

/* For the interrupt handler: the alarms that have rung since the last call. */
uint32_t unicycle_timer_take_alarms(void);

void unicycle_timer_sleep_until(uint32_t time_us);

#endif
