#include "parts/motor_driver.h"

#include "chip/peripherals/timer.h"
#include "parts/pins.h"

#include <math.h>

#define NIDEC_LEAST_HZ 19900.0
#define NIDEC_MOST_HZ 30000.0

static const struct half {
    unsigned channel; /* of TIM2 */
    net enable, forward, backward, second_pwm;
} halves[UNICYCLE_AXES] = {
    [UNICYCLE_REACTION] = {2, NET_REACTION_ENABLE, NET_REACTION_FORWARD, NET_REACTION_BACKWARD,
                           NET_REACTION_SECOND_PWM},
    [UNICYCLE_ROLLING] = {1, NET_ROLLING_ENABLE, NET_ROLLING_FORWARD, NET_ROLLING_BACKWARD,
                          NET_ROLLING_SECOND_PWM},
};

/* Of the time, for a pin that the timer can drive. */
static double share_high(const chip *mcu, net which, double pwm) {
    return net_is_set_up(mcu, which) ? pwm : net_is_driven(mcu, which, true);
}

static motor_drive read_pins(const chip *mcu, const struct half *half, motor_wiring wiring,
                             double pwm) {
    const double first = share_high(mcu, half->enable, pwm);
    if (wiring == MOTOR_TWO_PWM) {
        const double second = share_high(mcu, half->second_pwm, pwm);
        return (motor_drive){.enable = fabs(first - second),
                             .direction = (first > second) - (first < second),
                             .coasts = first + second == 0.0};
    }
    const bool forward = net_is_driven(mcu, half->forward, true);
    const bool backward = net_is_driven(mcu, half->backward, true);
    if (wiring == MOTOR_NIDEC_24H) {
        return (motor_drive){.enable = backward ? 1.0 - first : 0.0, .direction = forward ? 1 : -1};
    }
    return (motor_drive){.enable = first, .direction = forward - backward, .coasts = first == 0.0};
}

motor_drive motor_driver_read(motor_driver *self, chip *mcu, size_t wheel, motor_wiring wiring) {
    const struct half *half = &halves[wheel];
    const double pwm = timer_duty(mcu, TIM2, half->channel);
    const bool connected = net_is_set_up(mcu, half->enable) ||
                           (wiring == MOTOR_TWO_PWM && net_is_set_up(mcu, half->second_pwm));
    self->timer_was_connected[wheel] = self->timer_was_connected[wheel] || connected;
    const bool timer_drives = pwm > 0.0 && (pwm < 1.0 || wiring == MOTOR_ENABLE_AND_DIRECTION);

    /* Taking the pin from a running timer is a fair way to cut a motor. */
    if (timer_drives && !self->timer_was_connected[wheel]) {
        net_require(mcu, half->enable);
    }
    motor_drive drive = read_pins(mcu, half, wiring, pwm);
    if (!timer_drives || !connected) {
        return drive;
    }
    drive.pwm_hz = timer_period_hz(mcu, TIM2);
    timer_check_preload(mcu, TIM2, half->channel);
    if (wiring != MOTOR_TWO_PWM) {
        net_require(mcu, half->forward);
        net_require(mcu, half->backward);
    }
    if (wiring == MOTOR_NIDEC_24H &&
        (drive.pwm_hz < NIDEC_LEAST_HZ || drive.pwm_hz > NIDEC_MOST_HZ)) {
        chip_warning(mcu, "a Nidec 24H gets a PWM that is not from 20 to 30 kHz");
    }
    return drive;
}
