#include "replanner.h"

#include "../config/scaling.h"
#include "../config/validate.h"
#include "../learning/learning_tuning.h"

/* The columns of Theta, in the units of the cost, with the duty in `duty_unit`s. */
static void model_tick(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                       float duty_unit, vec3 next[UNICYCLE_AXIS_SIZE]) {
    const float *scales = axis->scales;
    const float angle_per_rate = axis->period_s * scales[UNICYCLE_ANGLE] / scales[UNICYCLE_RATE];
    for (size_t i = 0; i < UNICYCLE_AXIS_SIZE; i++) {
        const float step = axis->period_s * (i == UNICYCLE_DUTY ? duty_unit : 1.0f / scales[i]);
        const float rate = step * scales[UNICYCLE_RATE] * policy->dynamics[UNICYCLE_BODY][i];
        const float speed = step * scales[UNICYCLE_SPEED] * policy->dynamics[UNICYCLE_WHEEL][i];
        next[i] = (vec3){0.5f * angle_per_rate * rate, rate, speed};
    }
    next[UNICYCLE_ANGLE].x += 1.0f;
    next[UNICYCLE_RATE].x += angle_per_rate;
    next[UNICYCLE_RATE].y += 1.0f;
    next[UNICYCLE_SPEED].z += 1.0f;
}

void unicycle_replanner_step(unicycle_replanner *replanner,
                             const unicycle_axis_control axes[UNICYCLE_AXES],
                             unicycle_settings *settings) {
    const float *wanted = settings->tuning.stiffness;
    const size_t index = settings->policy.axes[UNICYCLE_ROLL].stiffness != wanted[UNICYCLE_ROLL]
                             ? UNICYCLE_ROLL
                             : UNICYCLE_PITCH;
    const unicycle_axis_control *axis = &axes[index];
    unicycle_axis_policy *policy = &settings->policy.axes[index];
    if (!unicycle_has_dynamics(policy)) { /* the learner will plan the first gain */
        policy->stiffness = wanted[index];
        return;
    }
    if (replanner->horizon_s == 0.0f || replanner->axis != index ||
        replanner->stiffness != wanted[index]) {
        *replanner = (unicycle_replanner){.stiffness = wanted[index], .axis = index};
        unicycle_axis_riccati_reset(&replanner->kernel);
    }
    const float duty_unit = unicycle_duty_unit(wanted[index]);
    vec3 next[UNICYCLE_AXIS_SIZE];
    model_tick(axis, policy, duty_unit, next);
    const float *gain = replanner->kernel.gain;
    const float before = gain[UNICYCLE_SPEED];
    for (unsigned i = 0; i < REPLAN_BACKUPS; i++) {
        (void)unicycle_axis_riccati_backup(&replanner->kernel, next);
    }
    const float added_s = REPLAN_BACKUPS * axis->period_s;
    const bool settled =
        fabsf(gain[UNICYCLE_SPEED] - before) < REPLAN_SETTLED_PER_S * added_s * fabsf(before);
    replanner->horizon_s += added_s;
    if (replanner->horizon_s < (settled ? REPLAN_LEAST_S : REPLAN_MOST_S)) {
        return;
    }
    /* Dynamics that no gain can balance, or that contradict the old one, leave it in force. */
    if (unicycle_axis_riccati_is_definite(&replanner->kernel) &&
        gain[UNICYCLE_RATE] * policy->gain[UNICYCLE_RATE] > 0.0f) {
        for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
            policy->gain[i] = unicycle_storable(duty_unit * gain[i] * axis->scales[i]);
        }
    }
    policy->stiffness = wanted[index];
    replanner->horizon_s = 0.0f;
}
