#include "drive.h"

#include "control_tuning.h"

/* It converges quadratically, so after such a step about a thousandth is left. */
#define LAST_NEWTON_STEP 0.02f

/* How far `duty` is beyond the dead band: x. */
static float live_share(const unicycle_axis_policy *policy, float duty) {
    return unicycle_max(fabsf(duty) - policy->dead_band_duty, 0.0f) /
           (1.0f - policy->dead_band_duty);
}

float unicycle_curve_effect(const unicycle_axis_policy *policy, float duty) {
    const float live = live_share(policy, duty);
    return copysignf(live + policy->bend * (live * live * live - live), duty);
}

float unicycle_curve_duty(const unicycle_axis_policy *policy, float effect) {
    if (effect == 0.0f) {
        return 0.0f;
    }
    const float straight = 1.0f - policy->bend;
    const float size = fabsf(effect);
    float live = unicycle_min(size / straight, 1.0f); /* too much, so Newton's method descends */
    float step = policy->bend > 0.0f ? 1.0f : 0.0f;
    while (step > LAST_NEWTON_STEP) {
        const float bent = policy->bend * live * live;
        step = ((straight + bent) * live - size) / (straight + 3.0f * bent);
        live -= step;
    }
    return copysignf(live + policy->dead_band_duty * (1.0f - live), effect);
}

unicycle_curve_slopes unicycle_curve_slopes_at(const unicycle_axis_policy *policy, float duty) {
    const float live = live_share(policy, duty);
    const float sign = live > 0.0f ? copysignf(1.0f, duty) : 0.0f;
    const float per_live = 1.0f + policy->bend * (3.0f * live * live - 1.0f);
    return (unicycle_curve_slopes){.per_dead_band = sign * per_live * (live - 1.0f) /
                                                    (1.0f - policy->dead_band_duty),
                                   .per_bend = sign * (live * live * live - live)};
}

/* Limits `value`, and sets `*saturated` if that changes it. */
static float saturate(float value, float limit, bool *saturated) {
    if (fabsf(value) <= limit) {
        return value;
    }
    *saturated = true;
    return unicycle_limit(value, limit);
}

/* No back-EMF slows the wheel of a torque drive, and at its top speed a driver may cut out. */
static float govern_speed(unicycle_axis_control *axis, float torque) {
    /* The encoder's is half a tick old. The policy's prediction would do, but a hand spoils it. */
    const float earlier_radps = axis->speed_radps[(axis->newest - 1) % UNICYCLE_AXIS_MEMORY];
    const float speed_radps = 1.5f * axis->speed_radps[axis->newest] - 0.5f * earlier_radps;
    if (axis->polarity * torque * speed_radps < 0.0f) {
        return torque;
    }
    const float room =
        UNICYCLE_GOVERNED_SPEED - fabsf(speed_radps) / axis->wheel.no_load_speed_radps;
    return saturate(torque, unicycle_max(room / UNICYCLE_GOVERNOR_BAND, 0.0f), &axis->saturated);
}

float unicycle_drive_apply(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                           float duty, float torque_limit, float duty_limit) {
    const float idle = unicycle_axis_idle_duty(axis, axis->now[UNICYCLE_SPEED]);
    axis->saturated = false;
    const float torque = saturate(duty - idle, torque_limit, &axis->saturated);
    float effect = (torque + idle) / axis->supply;
    if (axis->wheel.drive == UNICYCLE_DRIVE_COAST) {
        /* Such a motor gives the torque of full duty for the on time, and none in between. */
        effect = torque / unicycle_max(torque < 0.0f ? axis->supply + idle : axis->supply - idle,
                                       MIN_COASTING_TORQUE);
    } else if (axis->wheel.drive == UNICYCLE_DRIVE_TORQUE) {
        effect = govern_speed(axis, torque);
    }
    axis->effect = saturate(effect, 1.0f, &axis->saturated);
    float real = unicycle_curve_duty(policy, axis->effect);
    if (fabsf(real) > duty_limit) {
        real = saturate(real, duty_limit, &axis->saturated);
        axis->effect = unicycle_curve_effect(policy, real);
    }
    axis->real_duty = real;
    return real;
}
