#include "hold_detector.h"

#include "learning_tuning.h"

/* A free robot answers a motor at its limit by moving, and probing without a gain by falling. A
 * held one always reaches that limit, because a balancing gain feeds a wheel's speed back
 * positively. A wheel that does not turn may only be within its drive's dead band, and gets longer.
 */
bool unicycle_hold_detector_step(unicycle_hold_detector *detector,
                                 const unicycle_axis_control axes[UNICYCLE_AXES],
                                 const unicycle_estimate *estimate) {
    bool stuck = false;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const bool driven = axes[i].has_gain ? axes[i].saturated : axes[i].duty != 0.0f;
        const bool straining = driven && axes[i].still_ticks == 0.0f;
        stuck = stuck || (straining && fabsf(estimate->rate_radps[i]) < HAND_RATE_RADPS);
    }
    const float period_s = axes[0].period_s;
    detector->held_s = unicycle_max(detector->held_s + (stuck ? period_s : -period_s), 0.0f);
    const bool saturated = axes[UNICYCLE_ROLL].saturated || axes[UNICYCLE_PITCH].saturated;
    detector->saturated_s = saturated ? detector->saturated_s + period_s : 0.0f;
    return detector->held_s > HELD_S || detector->saturated_s > SATURATED_S;
}
