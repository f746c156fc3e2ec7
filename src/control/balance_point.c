#include "balance_point.h"

#include "control_tuning.h"

static void trim(unicycle_balance_point *point, const unicycle_axis_control *axis, bool left_alone,
                 unicycle_axis_policy *policy) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    const float stride_s = point->stride.length_s;
    float error_rad = point->stride.angle_rad_s / stride_s - policy->balance_rad;
    float time_s = LAST_TRIM_S;

    /* The momentum is the sum of the two speeds in which the duty cancels. */
    const float per_wheel = -body[UNICYCLE_DUTY] / wheel[UNICYCLE_DUTY];
    const float toppling_per_s2 = body[UNICYCLE_ANGLE] + per_wheel * wheel[UNICYCLE_ANGLE];
    if (toppling_per_s2 > MIN_TOPPLING_PER_S2 &&
        point->elapsed_s > 0.0f) { /* and not NaN, without dynamics */
        const float gained_radps = point->stride.rate_radps + per_wheel * point->stride.speed_radps;
        error_rad -= gained_radps / (toppling_per_s2 * stride_s);
        const float coarse_s =
            per_wheel * axis->speed_step_radps / (toppling_per_s2 * TRIM_PER_COUNT_RAD);
        if (left_alone) {
            /* A wrong balance point winds the wheel up, so there is less time the faster that is.
             */
            const float speed =
                2.0f * axis->scales[UNICYCLE_SPEED] * axis->seen.state[UNICYCLE_SPEED];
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
                                 bool left_alone, unicycle_axis_policy *policy) {
    const float *seen = axis->seen.state;
    const float *before = axis->seen_before.state;
    point->stride.length_s += axis->period_s;
    point->stride.angle_rad_s += axis->period_s * seen[UNICYCLE_ANGLE];
    point->stride.rate_radps += seen[UNICYCLE_RATE] - before[UNICYCLE_RATE];
    point->stride.speed_radps += seen[UNICYCLE_SPEED] - before[UNICYCLE_SPEED];
    /* The first tick has no past to have gained from, so it is a stride by itself. */
    if (point->stride.length_s >= STRIDE_S || point->elapsed_s == 0.0f) {
        trim(point, axis, left_alone, policy);
        *point =
            (unicycle_balance_point){.elapsed_s = point->elapsed_s, .error_rad = point->error_rad};
    }
}
