#include "probe.h"

#include "learning_tuning.h"

/* Near rest a wheel sticks, and a coarse encoder does not even tell which way friction acts. */
static float sweep_radps(unicycle_probe *probe, const unicycle_axis_control *axis, float stride_s) {
    probe->sweep_s += stride_s;
    if (probe->sweep_s >= SWEEP_S) {
        probe->sweep_s = -SWEEP_S;
    }
    return copysignf(SWEEP_COUNTS * axis->slow_radps, probe->sweep_s);
}

void unicycle_probe_plan(unicycle_probe *probe, const unicycle_axis_control *axis,
                         const unicycle_axis_policy *policy, float strength, float most_duty,
                         float stride_s) {
    bool too_little = unicycle_axis_is_stuck(axis);
    float shrinking_s = SWEEP_S;
    float least_duty = FIRST_PROBE_DUTY;
    probe->sweep_radps = 0.0f;
    if (policy->gain[UNICYCLE_RATE] == 0.0f) {
        /* The axis has no gain of its own to size it by. With no feedback at all the body's rate is
         * mostly its fall, but the wheel shows what the probe does. */
        too_little = axis->has_gain ? fabsf(axis->now[UNICYCLE_RATE]) < 2.0f * PROBE_RATE_RADPS
                                    : fabsf(axis->now[UNICYCLE_SPEED]) < BLIND_PROBE_SPEED_RADPS;
        shrinking_s = PROBE_GROWTH_S;
    } else if (most_duty > 0.0f) {
        /* Feedback turns a duty into a rate, and that is what the probe aims at. A wheel that
         * sticks needs more. */
        least_duty = PROBE_RATE_RADPS * fabsf(policy->gain[UNICYCLE_RATE]) +
                     unicycle_max(fabsf(policy->friction_duty), FIRST_PROBE_DUTY);
        probe->sweep_radps = strength * sweep_radps(probe, axis, stride_s);
    }
    const float factor =
        too_little ? 1.0f + stride_s / PROBE_GROWTH_S : shrinking_s / (shrinking_s + stride_s);
    probe->full_duty = unicycle_min(unicycle_max(factor * probe->full_duty, least_duty), most_duty);
    probe->duty = strength * probe->full_duty;
    probe->sweep_duty = unicycle_axis_idle_duty(axis, probe->sweep_radps);
}
