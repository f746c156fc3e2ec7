/* An axis's dynamics turned round: what it takes to make the body follow a given lean.
 *
 *     torque, as a duty    = duty_per_lean  lean + duty_per_swing  lean''
 *     wheel's acceleration = wheel_per_lean lean + wheel_per_swing lean''
 */
#ifndef UNICYCLE_LEAN_MODEL_H
#define UNICYCLE_LEAN_MODEL_H

#include "axis.h"

typedef struct unicycle_lean_model {
    float duty_per_lean;
    float duty_per_swing;
    float wheel_per_lean;
    float wheel_per_swing;
} unicycle_lean_model;

/* All zero for a policy without dynamics. */
static inline unicycle_lean_model unicycle_lean_model_of(const unicycle_axis_policy *policy) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    const float duty_per_swing = unicycle_has_dynamics(policy) ? 1.0f / body[UNICYCLE_DUTY] : 0.0f;
    const float duty_per_lean = -body[UNICYCLE_ANGLE] * duty_per_swing;
    return (unicycle_lean_model){
        .duty_per_lean = duty_per_lean,
        .duty_per_swing = duty_per_swing,
        .wheel_per_lean = wheel[UNICYCLE_ANGLE] + wheel[UNICYCLE_DUTY] * duty_per_lean,
        .wheel_per_swing = wheel[UNICYCLE_DUTY] * duty_per_swing,
    };
}

/* The largest duty that motion may plan with. The learning limit counts at all times, being all
 * that is known of the tyre's grip. */
static inline float unicycle_usable_duty(const unicycle_tuning *tuning, size_t index) {
    return unicycle_min(tuning->duty_limit[index], tuning->learning_duty_limit[index]);
}

#endif
