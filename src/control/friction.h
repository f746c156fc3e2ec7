/* Feeds a wheel's friction forward. */
#ifndef UNICYCLE_FRICTION_H
#define UNICYCLE_FRICTION_H

#include "axis.h"
#include "control_tuning.h"

/* What to add to `duty`. It goes the way that the wheel will turn in the coming tick, and fades to
 * 0 where that is in doubt. A wheel that is too slow for its encoder goes the way it is pushed. */
static inline float unicycle_friction_duty(const unicycle_axis_control *axis,
                                           const unicycle_axis_policy *policy, float duty) {
    const float per_duty = axis->period_s * policy->dynamics[UNICYCLE_WHEEL][UNICYCLE_DUTY];
    const float pushed_radps =
        axis->slow_radps * unicycle_limit(duty / policy->friction_duty, 1.0f);
    const float coming_radps = axis->now[UNICYCLE_SPEED] + per_duty * duty + pushed_radps;
    const float uncertainty_radps = axis->slow_radps + fabsf(per_duty * policy->friction_duty);
    return FRICTION_SHARE * policy->friction_duty *
           unicycle_limit(coming_radps / uncertainty_radps, 1.0f);
}

#endif
