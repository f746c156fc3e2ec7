#include "probe.h"

#include "learning_tuning.h"

/* Grows and shrinks with the answer, for an axis that has no gain of its own to size it by. With no
 * feedback at all the body's rate is mostly its fall, but the wheel shows what the probe does. */
static float blind_size(unicycle_probe *probe, const unicycle_axis_control *axis, float most_duty) {
    const bool too_slow = axis->has_gain
                              ? fabsf(axis->now[UNICYCLE_RATE]) < 2.0f * PROBE_RATE_RADPS
                              : fabsf(axis->now[UNICYCLE_SPEED]) < BLIND_PROBE_SPEED_RADPS;
    const float growth = axis->period_s / (PROBE_GROWTH_S + axis->period_s);
    const float duty = probe->blind_duty * (too_slow ? 1.0f + growth : 1.0f - growth);
    probe->blind_duty = unicycle_min(unicycle_max(duty, FIRST_PROBE_DUTY), most_duty);
    return probe->blind_duty;
}

/* Near rest a wheel sticks, and a coarse encoder does not even tell which way friction acts. */
static void add_sweep(unicycle_probe *probe, const unicycle_axis_control *axis, float strength,
                      unicycle_reference *reference) {
    probe->sweep_s += axis->period_s;
    if (probe->sweep_s >= SWEEP_S) {
        probe->sweep_s = -SWEEP_S;
    }
    const float speed_radps =
        copysignf(strength * SWEEP_COUNTS * axis->speed_step_radps, probe->sweep_s);
    reference->state[UNICYCLE_SPEED] += speed_radps;
    reference->duty += unicycle_axis_idle_duty(axis, speed_radps);
}

float unicycle_probe_step(unicycle_probe *probe, const unicycle_axis_control *axis,
                          const unicycle_axis_policy *policy, float strength, float most_duty,
                          unicycle_reference *reference) {
    if (policy->gain[UNICYCLE_RATE] == 0.0f) {
        return strength * blind_size(probe, axis, most_duty);
    }
    if (most_duty > 0.0f) {
        add_sweep(probe, axis, strength, reference);
    }
    /* Feedback turns a duty into a rate, and that is what the probe aims at. */
    const float duty = PROBE_RATE_RADPS * fabsf(policy->gain[UNICYCLE_RATE]) +
                       unicycle_max(fabsf(policy->friction_duty), FIRST_PROBE_DUTY);
    return strength * unicycle_min(duty, most_duty);
}
