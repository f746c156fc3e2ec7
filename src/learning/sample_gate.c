#include "sample_gate.h"

#include "../control/control_tuning.h"
#include "learning_tuning.h"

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
