#include "kick.h"

#include "../control/lean_model.h"
#include "stand_up_tuning.h"

/* The speed that full torque takes off the flywheel, until the robot can coast upright. */
static float kick_radps(const unicycle_axis_policy *policy, float duty, float rest_rad) {
    const float toppling_per_s2 = policy->dynamics[UNICYCLE_BODY][UNICYCLE_ANGLE];
    const float lifting_radps2 = duty * fabsf(policy->dynamics[UNICYCLE_BODY][UNICYCLE_DUTY]);
    const float half = sinf(0.5f * rest_rad);
    const float swept_rad = 2.0f * toppling_per_s2 * half * half / lifting_radps2;
    /* Most of the time is spent near the start. */
    const float net_radps2 = lifting_radps2 - toppling_per_s2 * sinf(rest_rad - swept_rad / 6.0f);
    if (!(net_radps2 > 0.0f)) {
        return INFINITY;
    }
    return duty * fabsf(policy->dynamics[UNICYCLE_WHEEL][UNICYCLE_DUTY]) *
           sqrtf(2.0f * swept_rad / net_radps2);
}

unicycle_kick unicycle_kick_plan(const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy, const unicycle_tuning *tuning,
                                 size_t index, float rest_rad, float strength) {
    const float lift = fabsf(unicycle_lean_model_of(policy).duty_per_lean * sinf(rest_rad));
    const float friction = fabsf(policy->friction_duty);
    if (index == UNICYCLE_PITCH) {
        return (unicycle_kick){.torque_limit = strength * PITCH_OF_LIFT * lift + friction};
    }
    const float duty = tuning->duty_limit[index];
    const float spin_radps = unicycle_min(strength * kick_radps(policy, duty, fabsf(rest_rad)),
                                          FASTEST_SPIN * axis->wheel.no_load_speed_radps);
    return (unicycle_kick){.spin_radps = -copysignf(spin_radps, rest_rad),
                           .spin_up_torque = SPIN_UP_OF_LIFT * lift + friction,
                           .torque_limit = INFINITY};
}

float unicycle_kick_correction(const unicycle_kick *kick, bool got_upright, float left) {
    if (!got_upright) {
        return 1.0f + MOST_CORRECTION;
    }
    if (kick->spin_radps != 0.0f) { /* the right spin is the one that the kick uses up */
        return 1.0f - unicycle_limit(kick->leftover_radps / kick->spin_radps, MOST_CORRECTION);
    }
    return left < -0.25f ? 1.0f - MOST_CORRECTION : 1.0f;
}
