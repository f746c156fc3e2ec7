#include "hold_detector.h"

#include "control_tuning.h"

static bool strains_in_vain(const unicycle_axis_control *axis, float rate_radps) {
    const bool driven = axis->has_gain ? axis->saturated : axis->probe_duty != 0.0f;
    return driven && axis->still_ticks == 0.0f && fabsf(rate_radps) < HAND_RATE_RADPS;
}

/* A free robot answers a motor at its limit by moving, and probing without a gain by falling. A
 * held one always reaches that limit, because a balancing gain feeds a wheel's speed back
 * positively. A wheel that does not turn may only be within its drive's dead band, and gets longer.
 */
bool unicycle_hold_detector_step(unicycle_hold_detector *detector,
                                 const unicycle_axis_control axes[UNICYCLE_AXES],
                                 const unicycle_estimate *estimate) {
    const bool stuck = strains_in_vain(&axes[UNICYCLE_ROLL], estimate->rate_radps[UNICYCLE_ROLL]) ||
                       strains_in_vain(&axes[UNICYCLE_PITCH], estimate->rate_radps[UNICYCLE_PITCH]);
    const bool saturated = axes[UNICYCLE_ROLL].saturated || axes[UNICYCLE_PITCH].saturated;
    if (!stuck && !saturated && detector->held_s == 0.0f) {
        detector->saturated_s = 0.0f;
        return false;
    }
    const float period_s = axes[0].period_s;
    detector->held_s = unicycle_max(detector->held_s + (stuck ? period_s : -period_s), 0.0f);
    detector->saturated_s = saturated ? detector->saturated_s + period_s : 0.0f;
    return detector->held_s > HELD_S || detector->saturated_s > SATURATED_S;
}
