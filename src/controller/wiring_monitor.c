#include "wiring_monitor.h"

#include <string.h>

/* Each reason of the reaction wheel is followed by the same one of the rolling wheel. */
static unicycle_disarm_reason of_wheel(unicycle_disarm_reason reason, size_t wheel) {
    return (unicycle_disarm_reason)(reason + wheel);
}

void unicycle_wiring_monitor_start_episode(unicycle_wiring_monitor *monitor, bool upright) {
    monitor->episode_s = upright ? 0.0f : SIGN_CHECK_S;
    memset(monitor->signs, 0, sizeof monitor->signs);
}

static void gather_signs(unicycle_wiring_monitor *monitor, const unicycle_axis_control *axes) {
    const bool shows_change = monitor->episode_s > 1.5f * axes[0].period_s; /* it takes two ticks */
    for (size_t i = 0; shows_change && i < UNICYCLE_AXES; i++) {
        if (fabsf(axes[i].seen.state[UNICYCLE_ANGLE]) < MAX_CHECKED_LEAN_RAD) {
            unicycle_sign_check_step(&monitor->signs[i], &axes[i]);
        }
    }
    monitor->episode_s += axes[0].period_s;
}

unicycle_disarm_reason unicycle_wiring_monitor_step(unicycle_wiring_monitor *monitor,
                                                    const unicycle_axis_control axes[UNICYCLE_AXES],
                                                    const unicycle_policy *policy,
                                                    unicycle_reference references[UNICYCLE_AXES]) {
    if (monitor->episode_s < SIGN_CHECK_S) {
        gather_signs(monitor, axes);
    }
    if (!unicycle_encoder_is_silent(&axes[UNICYCLE_ROLL]) &&
        !unicycle_encoder_is_silent(&axes[UNICYCLE_PITCH])) {
        return UNICYCLE_DISARM_NONE;
    }
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (unicycle_encoder_is_silent(&axes[i]) &&
            unicycle_encoder_check_step(&monitor->encoders[i], &axes[i], &policy->axes[i],
                                        &references[i])) {
            return of_wheel(UNICYCLE_DISARM_REACTION_ENCODER_DEAD, i);
        }
    }
    return UNICYCLE_DISARM_NONE;
}

/* One axis's fall flings the other about, which would mislead a check against its dynamics. */
static bool can_be_judged(const unicycle_balance *balance, size_t axis) {
    return !unicycle_has_dynamics(&balance->supervisor.good.axes[axis]) ||
           fabsf(balance->axes[axis].seen.state[UNICYCLE_ANGLE]) >
               fabsf(balance->axes[UNICYCLE_AXES - 1 - axis].seen.state[UNICYCLE_ANGLE]);
}

unicycle_disarm_reason unicycle_wiring_monitor_explain_fall(unicycle_wiring_monitor *monitor,
                                                            unicycle_balance *balance,
                                                            unicycle_settings *settings) {
    const unicycle_policy *good = &balance->supervisor.good;
    unicycle_disarm_reason reason = UNICYCLE_DISARM_NONE;
    bool suspected[UNICYCLE_AXES] = {false};
    for (size_t i = 0; monitor->episode_s < SIGN_CHECK_S && i < UNICYCLE_AXES; i++) {
        if (!can_be_judged(balance, i)) {
            continue;
        }
        const unicycle_wheel_faults found =
            unicycle_sign_check_faults(&monitor->signs[i], &balance->axes[i], &good->axes[i]);
        if (found.doubtful && !monitor->suspected[i]) {
            suspected[i] = true;
        } else if (found.encoder_dead) {
            reason = of_wheel(UNICYCLE_DISARM_REACTION_ENCODER_DEAD, i);
        } else if (found.motor_reversed || found.encoder_reversed) {
            reason = of_wheel(found.encoder_reversed ? UNICYCLE_DISARM_REACTION_ENCODER_REVERSED
                                                     : UNICYCLE_DISARM_REACTION_MOTOR_REVERSED,
                              i);
            settings->wiring.motor_reversed[i] ^= found.motor_reversed;
            settings->wiring.encoder_reversed[i] ^= found.encoder_reversed;
            settings->policy = *good;
            unicycle_balance_restart(balance, &settings->policy);
        }
    }
    monitor->episode_s = SIGN_CHECK_S;
    memcpy(monitor->suspected, suspected, sizeof suspected);
    return reason;
}
