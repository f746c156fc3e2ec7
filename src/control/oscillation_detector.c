#include "oscillation_detector.h"

#include "control_tuning.h"

bool unicycle_oscillation_detector_step(unicycle_oscillation_detector *detector,
                                        const unicycle_axis_control *axis, float probe_duty,
                                        unicycle_axis_policy *policy) {
    const float period_s = axis->period_s;
    const float fast_torque = axis->feedback_torque - detector->slow_torque;
    detector->slow_torque += period_s / SIGNAL_SMOOTHING_S * fast_torque;
    const bool shakes = fabsf(fast_torque) > OSCILLATION_TORQUE + probe_duty;
    detector->shaking_s = unicycle_max(detector->shaking_s + (shakes ? period_s : -period_s), 0.0f);
    if (detector->shaking_s < SUSTAINED_S) {
        return false;
    }
    detector->shaking_s = 0.0f;
    const float before = policy->back_off;
    policy->back_off = unicycle_min(before + 0.5f, 1.0f); /* half of the way */
    return before < 1.0f;
}
