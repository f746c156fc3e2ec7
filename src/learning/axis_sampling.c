/* Turns each tick of an axis into a smoothed sample for its fit. */
#include "../control/drive.h"
#include "../qlearn/excitation.h"
#include "axis_regressors.h"

#include <string.h>

/* The step from one IMU sample's instant to the next's. Each regressor is its integral over it. */
static void make_sample(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                        float *sample) {
    const unicycle_delayed_state *before = &axis->seen_before;
    const unicycle_delayed_state *after = &axis->seen;
    const float ticks = unicycle_axis_seen_ticks(axis);
    const float speed_radps = after->state[UNICYCLE_SPEED];
    sample[ANGLE] = ticks * axis->scales[UNICYCLE_ANGLE] * before->state[UNICYCLE_ANGLE];
    /* Without back-EMF the speed explains nothing, and would only blur what gravity does. */
    sample[SPEED] = axis->wheel.drive == UNICYCLE_DRIVE_TORQUE
                        ? 0.0f
                        : ticks * axis->scales[UNICYCLE_SPEED] * before->state[UNICYCLE_SPEED];
    sample[DUTY] = unicycle_axis_seen_duty(axis);
    sample[CONSTANT] = ticks;
    sample[DELAY] = members[DELAY].unit / axis->period_s * (before->net_duty - after->net_duty);

    const float idle = unicycle_axis_idle_duty(axis, speed_radps);
    /* Within two counts a tick of rest the direction is in doubt. */
    const float mean_radps = 0.5f * (before->state[UNICYCLE_SPEED] + speed_radps);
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

    for (size_t i = UNICYCLE_RATE; i <= UNICYCLE_SPEED; i++) {
        sample[PARAMETERS + i - UNICYCLE_RATE] =
            axis->scales[i] * (after->state[i] - before->state[i]);
    }
}

/* A push or a bump changes the rate by far more than the fit's usual error. */
static bool is_impact(unicycle_axis_identification *fit, const float *sample, float period_s) {
    const float *body = row(fit, UNICYCLE_BODY);
    float error = sample[PARAMETERS + UNICYCLE_BODY];
#pragma GCC unroll 8
    for (size_t i = 0; i < PARAMETERS; i++) {
        error -= body[i] * sample[i];
    }
    const float limit = IMPACT_DEVIATIONS * IMPACT_DEVIATIONS * fit->residual_variance +
                        MIN_IMPACT_RADPS * MIN_IMPACT_RADPS;
    /* A tick without a new IMU sample has no error, and no length either. */
    fit->residual_variance += 4.0f * sample[CONSTANT] * period_s / FIRST_IMPACT_S *
                              (unicycle_min(error * error, limit) - fit->residual_variance);
    return error * error > limit && fit->fitted_s > FIRST_IMPACT_S;
}

bool unicycle_axis_identification_observe(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          const unicycle_axis_policy *policy, bool usable) {
    float sample[SAMPLE_LENGTH];
    make_sample(axis, policy, sample);
    /* Each sample is told in the terms of the policy that the fit started from, so all stay true.
     */
    sample[DUTY] -= unicycle_dot(fit->adopted + FRICTION, sample + FRICTION, PARAMETERS - FRICTION);
    usable = usable && !is_impact(fit, sample, axis->period_s);
    if (!usable) { /* 0 = W 0 holds, so the low-pass carries on unharmed */
        memset(sample, 0, sizeof sample);
    }
    unicycle_smooth(fit->smoothed, sample, SAMPLE_LENGTH, SMOOTHING_S / axis->period_s);
    return usable;
}
