#include "sample_gate.h"

/* Long enough for a bad sample to have passed through the delay. */
#define BLIND_S 0.02f

/* Beyond these the robot is no longer linear, and its axes no longer independent. */
#define MAX_LEAN_RAD 0.3f
#define MAX_YAW_RATE_RADPS 2.0f

/* A steady hand is slower than this. */
#define HAND_RATE_RADPS 0.1f

/* Long enough to let go after pressing the button. */
#define HELD_S 0.5f

/* A hand may sway, but no free robot stays up for this long with a motor at its limit. */
#define SATURATED_S 2.0f

void unicycle_sample_gate_start(unicycle_sample_gate *gate) {
    *gate = (unicycle_sample_gate){.blind_s = BLIND_S};
}

bool unicycle_sample_gate_passes(unicycle_sample_gate *gate, const unicycle_estimate *estimate,
                                 bool suspect, float period_s) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (!gate->let_go) {
            gate->let_go = fabsf(estimate->rate_radps[i]) > HAND_RATE_RADPS;
        }
        suspect |= fabsf(estimate->angle_rad[i]) > MAX_LEAN_RAD;
    }
    if (suspect || fabsf(estimate->yaw_rate_radps) > MAX_YAW_RATE_RADPS) {
        gate->blind_s = BLIND_S;
        return false;
    }
    if (gate->blind_s > 0.0f) {
        gate->blind_s -= period_s;
        return false;
    }
    return gate->let_go;
}

/* A free robot answers a motor at its limit by moving, and probing without a gain by falling. A
 * held one always reaches that limit, because a balancing gain feeds a wheel's speed back
 * positively. */
bool unicycle_sample_gate_is_held(unicycle_sample_gate *gate,
                                  const unicycle_axis_control axes[UNICYCLE_AXES],
                                  const unicycle_estimate *estimate) {
    bool stuck = false;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const bool straining = axes[i].saturated || (!axes[i].has_gain && axes[i].duty != 0.0f);
        stuck = stuck || (straining && fabsf(estimate->rate_radps[i]) < HAND_RATE_RADPS);
    }
    const float period_s = axes[0].period_s;
    gate->held_s = unicycle_max(gate->held_s + (stuck ? period_s : -period_s), 0.0f);
    const bool saturated = axes[UNICYCLE_ROLL].saturated || axes[UNICYCLE_PITCH].saturated;
    gate->saturated_s = saturated ? gate->saturated_s + period_s : 0.0f;
    return gate->held_s > HELD_S || gate->saturated_s > SATURATED_S;
}
