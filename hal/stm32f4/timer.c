#include "timer.h"

#include "clock.h"
#include "core.h"

static uint64_t latest_us;

void unicycle_timer_start(void) {
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_TIM5EN);
    TIM5->PSC = CLOCK_TIMER_HZ / 1000000U - 1;
    TIM5->ARR = UINT32_MAX;
    TIM5->CCR1 = UINT32_MAX;
    TIM5->CCR2 = UINT32_MAX;
    TIM5->CCR3 = UINT32_MAX;
    TIM5->EGR = TIM_EGR_UG; /* loads the prescaler */
    TIM5->SR = 0;
    TIM5->DIER = TIM_DIER_CC1IE | TIM_DIER_CC2IE | TIM_DIER_CC3IE;
    TIM5->CR1 = TIM_CR1_CEN;
    enable_interrupt(IRQ_TIM5);
}

uint64_t unicycle_timer_now_us(void) {
    latest_us += timer_now() - (uint32_t)latest_us;
    return latest_us;
}

void unicycle_timer_set_alarm(timer_alarm alarm, uint32_t time_us) {
    reg32 *compare = alarm == ALARM_TICK  ? &TIM5->CCR1
                     : alarm == ALARM_I2C ? &TIM5->CCR2
                                          : &TIM5->CCR3;
    *compare = time_us;
    TIM5->SR = ~(uint32_t)alarm; /* forgets a ring for the earlier time */
    if (timer_has_reached(time_us)) {
        TIM5->EGR = TIM_EGR_CC1G * (alarm / ALARM_TICK); /* the channels are in the same order */
    }
}

uint32_t unicycle_timer_take_alarms(void) {
    const uint32_t alarms = TIM5->SR & (ALARM_TICK | ALARM_I2C | ALARM_MOTORS);
    TIM5->SR = ~alarms;
    return alarms;
}

void unicycle_timer_sleep_until(uint32_t time_us) {
    unicycle_timer_set_alarm(ALARM_TICK, time_us);
    /* Masked, the alarm cannot slip in between the look at the time and the sleep. */
    mask_interrupts();
    while (!timer_has_reached(time_us)) {
        sleep_until_interrupt();
        unmask_interrupts();
        mask_interrupts();
    }
    unmask_interrupts();
}
