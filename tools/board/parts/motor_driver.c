#include "parts/motor_driver.h"

#include "chip/peripherals/timer.h"
#include "parts/pins.h"

static const struct half {
    unsigned channel; /* of TIM2 */
    net enable, forward, backward;
} halves[UNICYCLE_AXES] = {
    [UNICYCLE_REACTION] = {2, NET_REACTION_ENABLE, NET_REACTION_FORWARD, NET_REACTION_BACKWARD},
    [UNICYCLE_ROLLING] = {1, NET_ROLLING_ENABLE, NET_ROLLING_FORWARD, NET_ROLLING_BACKWARD},
};

motor_drive motor_driver_read(motor_driver *self, chip *mcu, size_t wheel) {
    const struct half *half = &halves[wheel];
    const double pwm = timer_duty(mcu, TIM2, half->channel);
    const bool connected = net_is_set_up(mcu, half->enable);
    self->timer_was_connected[wheel] = self->timer_was_connected[wheel] || connected;

    /* Taking the pin from a running timer is a fair way to cut a motor. */
    if (pwm > 0.0 && !self->timer_was_connected[wheel]) {
        net_require(mcu, half->enable);
    }
    if (pwm > 0.0 && connected) {
        net_require(mcu, half->forward);
        net_require(mcu, half->backward);
        timer_check_preload(mcu, TIM2, half->channel);
    }
    return (motor_drive){.enable = connected ? pwm : net_is_driven(mcu, half->enable, true),
                         .direction = net_is_driven(mcu, half->forward, true) -
                                      net_is_driven(mcu, half->backward, true),
                         .pwm_hz = connected && pwm > 0.0 ? timer_period_hz(mcu, TIM2) : 0.0};
}
