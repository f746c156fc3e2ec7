#include "balance_point.h"

#include "control_tuning.h"

#include <string.h>

static void trim(unicycle_balance_point *point, const unicycle_axis_control *axis, float stride_s,
                 bool left_alone, unicycle_axis_policy *policy) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    const float *seen = axis->seen.state;
    const float *before = point->before;
    float error_rad = 0.5f * (before[UNICYCLE_ANGLE] + seen[UNICYCLE_ANGLE]) - policy->balance_rad;
    float time_s = LAST_TRIM_S;

    /* The momentum is the sum of the two speeds in which the duty cancels. */
    const float per_wheel = -body[UNICYCLE_DUTY] / wheel[UNICYCLE_DUTY];
    const float toppling_per_s2 = body[UNICYCLE_ANGLE] + per_wheel * wheel[UNICYCLE_ANGLE];
    if (toppling_per_s2 > MIN_TOPPLING_PER_S2) { /* and not NaN, without dynamics */
        const float gained_radps = seen[UNICYCLE_RATE] - before[UNICYCLE_RATE] +
                                   per_wheel * (seen[UNICYCLE_SPEED] - before[UNICYCLE_SPEED]);
        error_rad -= gained_radps / (toppling_per_s2 * stride_s);
        const float coarse_s =
            per_wheel * axis->speed_step_radps / (toppling_per_s2 * TRIM_PER_COUNT_RAD);
        if (left_alone) {
            /* A wrong balance point winds the wheel up, so a faster wheel leaves less time. */
            const float speed = 2.0f * axis->scales[UNICYCLE_SPEED] * seen[UNICYCLE_SPEED];
            time_s = unicycle_min(unicycle_max(FIRST_TRIM_S, coarse_s) +
                                      0.5f * point->elapsed_s / (1.0f + speed * speed),
                                  time_s);
        }
    }
    point->elapsed_s = unicycle_min(point->elapsed_s + stride_s, 2.0f * LAST_TRIM_S);
    point->error_rad += stride_s / SIGNAL_SMOOTHING_S * (error_rad - point->error_rad);
    if (fabsf(point->error_rad) > 2.0f * MAX_BALANCE_RAD) { /* only a knock does that */
        point->error_rad = 0.0f;
    }
    const float trusted_rad =
        left_alone ? point->error_rad : unicycle_limit(point->error_rad, MAX_BALANCE_RAD / 3.0f);
    policy->balance_rad =
        unicycle_limit(policy->balance_rad + stride_s / time_s * trusted_rad, MAX_BALANCE_RAD);
}

void unicycle_balance_point_step(unicycle_balance_point *point, const unicycle_axis_control *axis,
                                 float stride_s, bool left_alone, unicycle_axis_policy *policy) {
    if (point->has_before) {
        trim(point, axis, stride_s, left_alone, policy);
    }
    memcpy(point->before, axis->seen.state, sizeof point->before);
    point->has_before = true;
}
