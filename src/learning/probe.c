#include "probe.h"

#include "learning_tuning.h"

/* The size grows while the probe does too little, and shrinks in about `shrinking_s` otherwise. */
static inline float adapt(unicycle_probe *probe, float period_s, bool too_little, float shrinking_s,
                          float least_duty, float most_duty) {
    const float growth =
        too_little ? period_s / (PROBE_GROWTH_S + period_s) : -period_s / (shrinking_s + period_s);
    probe->duty = unicycle_min(unicycle_max((1.0f + growth) * probe->duty, least_duty), most_duty);
    return probe->duty;
}

/* Near rest a wheel sticks, and a coarse encoder does not even tell which way friction acts. */
static void add_sweep(unicycle_probe *probe, const unicycle_axis_control *axis, float strength,
                      unicycle_reference *reference) {
    probe->sweep_s += axis->period_s;
    if (probe->sweep_s >= SWEEP_S) {
        probe->sweep_s = -SWEEP_S;
    }
    const float speed_radps = copysignf(strength * SWEEP_COUNTS * axis->slow_radps, probe->sweep_s);
    reference->state[UNICYCLE_SPEED] += speed_radps;
    reference->duty += unicycle_axis_idle_duty(axis, speed_radps);
}

float unicycle_probe_step(unicycle_probe *probe, const unicycle_axis_control *axis,
                          const unicycle_axis_policy *policy, float strength, float most_duty,
                          unicycle_reference *reference) {
    if (policy->gain[UNICYCLE_RATE] == 0.0f) {
        /* The axis has no gain of its own to size it by. With no feedback at all the body's rate is
         * mostly its fall, but the wheel shows what the probe does. */
        const bool too_slow = axis->has_gain
                                  ? fabsf(axis->now[UNICYCLE_RATE]) < 2.0f * PROBE_RATE_RADPS
                                  : fabsf(axis->now[UNICYCLE_SPEED]) < BLIND_PROBE_SPEED_RADPS;
        return strength *
               adapt(probe, axis->period_s, too_slow, PROBE_GROWTH_S, FIRST_PROBE_DUTY, most_duty);
    }
    if (most_duty > 0.0f) {
        add_sweep(probe, axis, strength, reference);
    }
    /* Feedback turns a duty into a rate, and that is what the probe aims at. A wheel that sticks
     * needs more. */
    const float duty = PROBE_RATE_RADPS * fabsf(policy->gain[UNICYCLE_RATE]) +
                       unicycle_max(fabsf(policy->friction_duty), FIRST_PROBE_DUTY);
    return strength *
           adapt(probe, axis->period_s, unicycle_axis_is_stuck(axis), SWEEP_S, duty, most_duty);
}
