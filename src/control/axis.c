#include "axis.h"

#include "../config/scaling.h"
#include "../math/scalar.h"
#include "../math/vec3.h"
#include "control_tuning.h"
#include "friction.h"

#include <string.h>

static unsigned ticks_ago(const unicycle_axis_control *axis, unsigned ticks) {
    return (axis->newest - ticks) % UNICYCLE_AXIS_MEMORY;
}

void unicycle_axis_init(unicycle_axis_control *axis, const unicycle_config *config, size_t index) {
    axis->period_s = config->period_s;
    axis->wheel = config->wheels[index];
    axis->supply = 1.0f;
    axis->speed_step_radps =
        2.0f * UNICYCLE_PI / ((float)axis->wheel.counts_per_turn * axis->period_s);
    axis->slow_radps =
        unicycle_min(axis->speed_step_radps, SLOW_OF_NO_LOAD * axis->wheel.no_load_speed_radps);
    axis->slow_ticks = axis->speed_step_radps / axis->slow_radps;
    axis->scales[UNICYCLE_ANGLE] = 1.0f / UNICYCLE_ANGLE_UNIT_RAD;
    axis->scales[UNICYCLE_RATE] = 1.0f / UNICYCLE_RATE_UNIT_RADPS;
    axis->scales[UNICYCLE_SPEED] =
        1.0f / (UNICYCLE_SPEED_UNIT_OF_NO_LOAD * axis->wheel.no_load_speed_radps);
}

void unicycle_axis_set_polarity(unicycle_axis_control *axis, float evidence) {
    axis->polarity = unicycle_sign(evidence);
    axis->idle_per_radps = axis->wheel.drive == UNICYCLE_DRIVE_TORQUE
                               ? 0.0f
                               : axis->polarity / axis->wheel.no_load_speed_radps;
}

void unicycle_axis_start(unicycle_axis_control *axis) {
    memset(axis->net_duty, 0, sizeof axis->net_duty);
    memset(axis->speed_radps, 0, sizeof axis->speed_radps);
    memset(axis->real_duties, 0, sizeof axis->real_duties);
    axis->still_ticks = axis->missing_radps = axis->missing_counts = 0.0f;
    axis->turning_radps = 0.0f;
    axis->has_now = false;
    axis->feedback_torque = 0.0f;
    axis->probe_duty = 0.0f;
    axis->real_duty = 0.0f;
    axis->effect = 0.0f;
    axis->saturated = false;
}

/* What the effect in force is worth on a braking drive. Coasting, a motor feels no back-EMF. */
static float braking_duty(const unicycle_axis_control *axis, float speed_radps) {
    const float driven = axis->supply * axis->effect;
    return axis->wheel.drive == UNICYCLE_DRIVE_COAST
               ? driven + (1.0f - fabsf(axis->effect)) * unicycle_axis_idle_duty(axis, speed_radps)
               : driven;
}

/* Friction opposes a wheel that turns. On one that is stuck, it leaves just the torque that keeps
 * the wheel still against the chassis. More can be left only if the encoder is too coarse to tell.
 */
static float net_duty(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                      float speed_radps) {
    if (speed_radps != 0.0f) {
        axis->missing_radps = axis->missing_counts = 0.0f;
        return speed_radps > 0.0f ? axis->duty - policy->friction_duty
                                  : axis->duty + policy->friction_duty;
    }
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    if (wheel[UNICYCLE_DUTY] == 0.0f) {
        return unicycle_axis_is_stuck(axis) ? 0.0f : axis->duty;
    }
    const float lean_rad = axis->seen.state[UNICYCLE_ANGLE] - policy->balance_rad;
    const float holding = -wheel[UNICYCLE_ANGLE] * lean_rad / wheel[UNICYCLE_DUTY];
    const float spare = axis->duty - holding;
    const float left = spare - unicycle_limit(spare, fabsf(policy->friction_duty));
    if (unicycle_axis_is_stuck(axis)) {
        const float gained_radps = left * wheel[UNICYCLE_DUTY] * axis->period_s;
        axis->missing_counts +=
            (axis->missing_radps + 0.5f * gained_radps) / axis->speed_step_radps;
        axis->missing_radps += gained_radps;
    }
    return fabsf(axis->missing_counts) > 1.0f ? holding : holding + left;
}

/* An encoder's speed is the mean over a tick, and so already half a tick old. */
static float past_speed(const unicycle_axis_control *axis, float age_ticks) {
    const float back = unicycle_max(age_ticks - 0.5f, 0.0f);
    const unsigned whole = (unsigned)back;
    const float later = axis->speed_radps[ticks_ago(axis, whole)];
    const float earlier = axis->speed_radps[ticks_ago(axis, whole + 1)];
    return later + (back - (float)whole) * (earlier - later);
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

/* Two poles keep a resonance of the frame or the gears out of the feedback. What the dynamics
 * expect goes round them, so they delay only what comes as a surprise. */
static void roll_off(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                     const float predicted[UNICYCLE_AXIS_STATES]) {
    const float bandwidth_radps =
        policy->gain[UNICYCLE_RATE] * policy->dynamics[UNICYCLE_BODY][UNICYCLE_DUTY];
    const float time_s = unicycle_min(ROLL_OFF_OF_RESPONSE / bandwidth_radps, ROLL_OFF_S) *
                         (1.0f + policy->back_off);
    const bool rolls_off = axis->has_now && bandwidth_radps > 0.0f;
    const float kept = rolls_off ? time_s / (time_s + axis->period_s) : 0.0f;
    const float lean = predicted[UNICYCLE_ANGLE];
    const float speed = axis->now[UNICYCLE_SPEED];
    axis->has_now = true;
    axis->now[UNICYCLE_ANGLE] = lean;
    for (size_t i = UNICYCLE_RATE; i <= UNICYCLE_SPEED; i++) {
        const float *row = policy->dynamics[i - UNICYCLE_RATE];
        const float change =
            axis->period_s * (row[UNICYCLE_ANGLE] * lean + row[UNICYCLE_SPEED] * speed +
                              row[UNICYCLE_DUTY] * unicycle_axis_last_net_duty(axis));
        axis->between[i] = predicted[i] + kept * (axis->between[i] + change - predicted[i]);
        axis->now[i] = axis->between[i] + kept * (axis->now[i] + change - axis->between[i]);
    }
}

void unicycle_axis_observe(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                           const unicycle_estimate *estimate, size_t index) {
    const float speed = estimate->wheel_speed_radps[index];
    if (!axis->has_gain) {
        /* The rest of the duty follows the encoder, and so goes with its steps. */
        axis->polarity_evidence += axis->probe_duty * (speed - axis->speed_radps[axis->newest]);
        unicycle_axis_set_polarity(axis, axis->polarity_evidence);
    }
    axis->duty = braking_duty(axis, speed);
    axis->newest = (axis->newest + 1) % UNICYCLE_AXIS_MEMORY;
    axis->speed_radps[axis->newest] = speed;
    axis->still_ticks = speed == 0.0f ? axis->still_ticks + 1.0f : 0.0f;
    if (speed != 0.0f || axis->still_ticks >= axis->slow_ticks) {
        axis->turning_radps = speed;
    }
    axis->net_duty[axis->newest] = net_duty(axis, policy, axis->turning_radps);
    axis->real_duties[axis->newest] = unicycle_axis_is_stuck(axis) ? 0.0f : axis->real_duty;

    axis->seen_before = axis->seen;
    unicycle_delayed_state *seen = &axis->seen;
    seen->age_ticks = unicycle_min((estimate->imu_age_s + policy->delay_s) / axis->period_s,
                                   UNICYCLE_AXIS_MEMORY - 1.0f);
    const unsigned whole = (unsigned)seen->age_ticks;
    seen->net_duty = axis->net_duty[ticks_ago(axis, whole)];
    seen->real_duty = axis->real_duties[ticks_ago(axis, whole)];
    float unseen = (seen->age_ticks - (float)whole) * seen->net_duty;
    for (unsigned i = 0; i < whole; i++) {
        unseen += axis->net_duty[ticks_ago(axis, i)];
    }
    seen->unseen_duty = unseen;
    seen->state[UNICYCLE_ANGLE] = estimate->angle_rad[index];
    seen->state[UNICYCLE_RATE] = estimate->rate_radps[index];
    seen->state[UNICYCLE_SPEED] = past_speed(axis, seen->age_ticks);

    float predicted[UNICYCLE_AXIS_STATES];
    predict_present(axis, policy, predicted);
    roll_off(axis, policy, predicted);
}

float unicycle_axis_feedback(unicycle_axis_control *axis, const unicycle_axis_policy *policy,
                             const unicycle_reference *reference, float probe) {
    const float *now = axis->now;
    const vec3 error = vec3_sub(vec3_load(now), vec3_load(reference->state));
    /* Only the torque is softened. The rest of the gain makes up for back-EMF. */
    const float idle = unicycle_axis_idle_duty(axis, error.z);
    const float torque = -vec3_dot(vec3_load(policy->gain), error) - idle;
    axis->feedback_torque = (1.0f - BACK_OFF_SHARE * policy->back_off) * torque;
    axis->probe_duty = probe;
    const float duty = reference->duty + probe + idle + axis->feedback_torque;
    return duty + unicycle_friction_duty(axis, policy, duty);
}
