/* Turns the ticks of an axis into smoothed samples for its fit. */
#include "../control/control_tuning.h"
#include "../control/drive.h"
#include "../qlearn/excitation.h"
#include "axis_regressors.h"

#include <string.h>

static void extend(unicycle_axis_stride *stride, const unicycle_axis_control *axis, bool usable) {
    const unicycle_delayed_state *before = &axis->seen_before;
    const unicycle_delayed_state *after = &axis->seen;
    stride->seen_ticks += unicycle_axis_seen_ticks(axis);
    stride->duty += unicycle_axis_seen_duty(axis);
    stride->duty_change += after->net_duty - before->net_duty;
    stride->rate_change += after->state[UNICYCLE_RATE] - before->state[UNICYCLE_RATE];
    stride->speed_change += after->state[UNICYCLE_SPEED] - before->state[UNICYCLE_SPEED];
    stride->ticks++;
    stride->spoiled |= !usable;
}

/* The step from one IMU sample's instant to a later one's. Each regressor is its integral over it,
 * for each tick of the stride. */
static void make_sample(const unicycle_axis_stride *stride, const unicycle_axis_control *axis,
                        const unicycle_axis_policy *policy, float *sample) {
    const unicycle_delayed_state *after = &axis->seen;
    const float share = 1.0f / (float)stride->ticks;
    const float ticks = share * stride->seen_ticks;
    const float speed_radps = after->state[UNICYCLE_SPEED];
    const float mean_radps = speed_radps - 0.5f * stride->speed_change;
    const float starting_radps = mean_radps - 0.5f * share * stride->speed_change; /* of a tick */
    sample[ANGLE] = ticks * axis->scales[UNICYCLE_ANGLE] * axis->seen_before.state[UNICYCLE_ANGLE];
    /* Without back-EMF the speed explains nothing, and would only blur what gravity does. */
    sample[SPEED] = axis->wheel.drive == UNICYCLE_DRIVE_TORQUE
                        ? 0.0f
                        : ticks * axis->scales[UNICYCLE_SPEED] * starting_radps;
    sample[DUTY] = share * stride->duty;
    sample[CONSTANT] = ticks;
    sample[DELAY] = -members[DELAY].unit / axis->period_s * share * stride->duty_change;

    const float idle = unicycle_axis_idle_duty(axis, speed_radps);
    /* Within two counts a tick of rest the direction is in doubt. */
    const float direction = unicycle_limit(mean_radps / (2.0f * axis->slow_radps), 1.0f);
    sample[FRICTION] = -members[FRICTION].unit * ticks * direction;

    /* A braking drive's current never stops, so it has no bend. */
    const unicycle_curve_slopes slopes = unicycle_curve_slopes_at(policy, after->real_duty);
    const bool coasts = axis->wheel.drive == UNICYCLE_DRIVE_COAST;
    const float per_effect =
        coasts ? ticks * (1.0f - unicycle_sign(after->real_duty) * idle) : ticks;
    /* Near rest a small dead band cannot be told from friction, but a large one shows best. */
    const float trust = unicycle_min(
        fabsf(direction) + (policy->dead_band_duty + policy->bend) / MAX_FRICTION_DUTY, 1.0f);
    sample[DEAD_BAND] = members[DEAD_BAND].unit * per_effect * slopes.per_dead_band * trust;
    sample[BEND] = coasts ? members[BEND].unit * per_effect * slopes.per_bend : 0.0f;

    sample[PARAMETERS + UNICYCLE_BODY] = share * axis->scales[UNICYCLE_RATE] * stride->rate_change;
    sample[PARAMETERS + UNICYCLE_WHEEL] =
        share * axis->scales[UNICYCLE_SPEED] * stride->speed_change;
}

/* A push or a bump changes the rate by far more than the fit's usual error. */
static bool is_impact(unicycle_axis_identification *fit, const float *sample, float stride_s) {
    const float *body = row(fit, UNICYCLE_BODY);
    float error = sample[PARAMETERS + UNICYCLE_BODY];
#pragma GCC unroll 8
    for (size_t i = 0; i < PARAMETERS; i++) {
        error -= body[i] * sample[i];
    }
    const float limit = IMPACT_DEVIATIONS * IMPACT_DEVIATIONS * fit->residual_variance +
                        MIN_IMPACT_RADPS * MIN_IMPACT_RADPS;
    fit->residual_variance += 4.0f * stride_s / FIRST_IMPACT_S *
                              (unicycle_min(error * error, limit) - fit->residual_variance);
    return error * error > limit && fitted_s(fit) > FIRST_IMPACT_S;
}

bool unicycle_axis_identification_observe(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          const unicycle_axis_policy *policy, bool usable) {
    extend(&fit->stride, axis, usable);
    /* Two short ticks make one sample. A longer stride would lose track of the drive's curve. */
    if (fit->stride.ticks == 1 && 2.0f * axis->period_s < STRIDE_S) {
        return usable;
    }
    const float stride_s = (float)fit->stride.ticks * axis->period_s;
    float sample[SAMPLE_LENGTH];
    make_sample(&fit->stride, axis, policy, sample);
    /* Each sample is told in the terms of the policy that the fit started from, so all stay true.
     */
    sample[DUTY] -= unicycle_dot(fit->adopted + FRICTION, sample + FRICTION, PARAMETERS - FRICTION);
    usable = usable && (fit->stride.spoiled || !is_impact(fit, sample, stride_s));
    if (!usable || fit->stride.spoiled) { /* 0 = W 0 holds, so the low-pass carries on unharmed */
        memset(sample, 0, sizeof sample);
    }
    unicycle_smooth(fit->smoothed, sample, SAMPLE_LENGTH, SMOOTHING_S / stride_s);
    fit->stride = (unicycle_axis_stride){0};
    return usable;
}
