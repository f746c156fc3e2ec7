#include "axis.h"

#include "../config/scaling.h"
#include "../math/scalar.h"
#include "../math/vec3.h"
#include "control_tuning.h"

#include <string.h>

static unsigned ticks_ago(const unicycle_axis_control *axis, unsigned ticks) {
    return (axis->newest - ticks) % UNICYCLE_AXIS_MEMORY;
}

void unicycle_axis_init(unicycle_axis_control *axis, const unicycle_config *config, size_t index) {
    axis->period_s = config->period_s;
    axis->wheel = config->wheels[index];
    axis->speed_step_radps =
        2.0f * UNICYCLE_PI / ((float)axis->wheel.counts_per_turn * axis->period_s);
    axis->scales[UNICYCLE_ANGLE] = 1.0f / UNICYCLE_ANGLE_UNIT_RAD;
    axis->scales[UNICYCLE_RATE] = 1.0f / UNICYCLE_RATE_UNIT_RADPS;
    axis->scales[UNICYCLE_SPEED] =
        1.0f / (UNICYCLE_SPEED_UNIT_OF_NO_LOAD * axis->wheel.no_load_speed_radps);
}

void unicycle_axis_start(unicycle_axis_control *axis) {
    memset(axis->net_duty, 0, sizeof axis->net_duty);
    memset(axis->speed_radps, 0, sizeof axis->speed_radps);
    axis->duty = 0.0f;
    axis->saturated = false;
}

/* Friction opposes a wheel that turns. On one that is stuck, it leaves just the torque that keeps
 * the wheel still against the chassis. More can be left only if the encoder is too coarse to tell.
 */
static float net_duty(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                      float speed_radps) {
    if (speed_radps != 0.0f) {
        return speed_radps > 0.0f ? axis->duty - policy->friction_duty
                                  : axis->duty + policy->friction_duty;
    }
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    if (wheel[UNICYCLE_DUTY] == 0.0f) {
        return axis->duty;
    }
    const float lean_rad = axis->seen.state[UNICYCLE_ANGLE] - policy->balance_rad;
    const float holding = -wheel[UNICYCLE_ANGLE] * lean_rad / wheel[UNICYCLE_DUTY];
    const float spare = axis->duty - holding;
    const float left = spare - unicycle_limit(spare, fabsf(policy->friction_duty));
    const float ticks = axis->still_ticks - 1.0f; /* in the first, it may only have turned round */
    const float gained_radps = fabsf(left * wheel[UNICYCLE_DUTY]) * axis->period_s;
    const bool would_show = 0.5f * gained_radps * ticks * ticks > axis->speed_step_radps;
    return would_show ? holding : holding + left;
}

/* An encoder's speed is the mean over a tick, and so already half a tick old. */
static float past_speed(const unicycle_axis_control *axis, float age_ticks) {
    const float back = unicycle_max(age_ticks - 0.5f, 0.0f);
    const unsigned whole = (unsigned)back;
    const float later = axis->speed_radps[ticks_ago(axis, whole)];
    const float earlier = axis->speed_radps[ticks_ago(axis, whole + 1)];
    return later + (back - (float)whole) * (earlier - later);
}

void unicycle_axis_observe(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                           const unicycle_estimate *estimate, size_t index) {
    const float speed = estimate->wheel_speed_radps[index];
    if (!axis->has_gain) {
        axis->polarity_evidence += axis->duty * (speed - axis->speed_radps[axis->newest]);
        axis->polarity = unicycle_sign(axis->polarity_evidence);
    }
    axis->newest = (axis->newest + 1) % UNICYCLE_AXIS_MEMORY;
    axis->speed_radps[axis->newest] = speed;
    axis->still_ticks = speed == 0.0f ? axis->still_ticks + 1.0f : 0.0f;
    axis->net_duty[axis->newest] = net_duty(axis, policy, speed);

    unicycle_delayed_state *seen = &axis->seen;
    seen->age_ticks = unicycle_min((estimate->imu_age_s + policy->delay_s) / axis->period_s,
                                   UNICYCLE_AXIS_MEMORY - 1.0f);
    const unsigned whole = (unsigned)seen->age_ticks;
    seen->net_duty = axis->net_duty[ticks_ago(axis, whole)];
    float unseen = (seen->age_ticks - (float)whole) * seen->net_duty;
    for (unsigned i = 0; i < whole; i++) {
        unseen += axis->net_duty[ticks_ago(axis, i)];
    }
    seen->unseen_duty = unseen;
    seen->state[UNICYCLE_ANGLE] = estimate->angle_rad[index];
    seen->state[UNICYCLE_RATE] = estimate->rate_radps[index];
    seen->state[UNICYCLE_SPEED] = past_speed(axis, seen->age_ticks);
}

/* The past duties are part of the state. Running the dynamics over them, and then applying the
 * delay-free gain, is the same as the optimal gain on that longer state. */
static void predict_present(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                            float now[UNICYCLE_AXIS_STATES]) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    const unicycle_delayed_state *seen = &axis->seen;
    const float age_s = seen->age_ticks * axis->period_s;
    const float lean = seen->state[UNICYCLE_ANGLE] - policy->balance_rad;
    const float speed = axis->speed_radps[axis->newest];
    const float rate_change = age_s * (body[UNICYCLE_ANGLE] * lean + body[UNICYCLE_SPEED] * speed) +
                              axis->period_s * body[UNICYCLE_DUTY] * seen->unseen_duty;

    now[UNICYCLE_ANGLE] = lean + age_s * (seen->state[UNICYCLE_RATE] + 0.5f * rate_change);
    now[UNICYCLE_RATE] = seen->state[UNICYCLE_RATE] + rate_change;
    now[UNICYCLE_SPEED] =
        speed + 0.5f * axis->period_s *
                    (wheel[UNICYCLE_ANGLE] * lean + wheel[UNICYCLE_SPEED] * speed +
                     wheel[UNICYCLE_DUTY] * unicycle_axis_last_net_duty(axis));
}

/* Which way the wheel will turn in the coming tick, fading to 0 where that is in doubt. */
static float coming_direction(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                              float speed_radps, float duty) {
    const float per_duty = axis->period_s * policy->dynamics[UNICYCLE_WHEEL][UNICYCLE_DUTY];
    const float uncertainty_radps =
        axis->speed_step_radps + fabsf(per_duty * policy->friction_duty);
    return unicycle_limit((speed_radps + per_duty * duty) / uncertainty_radps, 1.0f);
}

float unicycle_axis_feedback(const unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                             const unicycle_reference *reference, float probe) {
    float now[UNICYCLE_AXIS_STATES];
    predict_present(axis, policy, now);
    const vec3 error = vec3_sub(vec3_load(now), vec3_load(reference->state));
    const float duty = reference->duty + probe - vec3_dot(vec3_load(policy->gain), error);
    const float direction = coming_direction(axis, policy, now[UNICYCLE_SPEED], duty);
    return duty + FRICTION_SHARE * policy->friction_duty * direction;
}

/* Limits `value`, and sets `*saturated` if that changes it. */
static float saturate(float value, float limit, bool *saturated) {
    if (fabsf(value) <= limit) {
        return value;
    }
    *saturated = true;
    return unicycle_limit(value, limit);
}

float unicycle_axis_drive(unicycle_axis_control *axis, float duty, float torque_limit,
                          float duty_limit) {
    const float idle = unicycle_axis_idle_duty(axis, axis->speed_radps[axis->newest]);
    const float wanted = duty - idle; /* torque, as a fraction of the stall torque */
    axis->saturated = false;
    const float torque = saturate(wanted, torque_limit, &axis->saturated);
    if (axis->wheel.drive == UNICYCLE_DRIVE_BRAKE) {
        axis->duty = saturate(torque + idle, duty_limit, &axis->saturated);
        return axis->duty;
    }
    /* A coasting motor gives the torque of full duty for the on time, and none in between. */
    const float reach =
        unicycle_max(torque < 0.0f ? 1.0f + idle : 1.0f - idle, MIN_COASTING_TORQUE);
    const float real = saturate(torque / reach, duty_limit, &axis->saturated);
    axis->duty = real * reach + idle;
    return real;
}
