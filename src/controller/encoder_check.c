#include "encoder_check.h"

/* The body moves no more than the wheel does, so a swing of this size is worth a count. */
static float clear_swing_radps(const unicycle_axis_control *axis) {
    return SWING_RADPS + axis->speed_step_radps * axis->period_s / NUDGE_S;
}

/* A swing is a clear change of the body's rate, against the change before. */
static void count_swings(unicycle_encoder_check *check, const unicycle_axis_control *axis) {
    check->rate_radps += axis->period_s / (SWING_SMOOTHING_S + axis->period_s) *
                         (axis->seen.state[UNICYCLE_RATE] - check->rate_radps);
    const float onward_radps = check->direction * (check->rate_radps - check->peak_radps);
    if (onward_radps > 0.0f) {
        check->peak_radps = check->rate_radps;
    } else if (onward_radps < -clear_swing_radps(axis)) {
        check->peak_radps = check->rate_radps;
        check->direction = -check->direction;
        check->swings += 1.0f;
        check->answered = true;
    }
    check->swings = unicycle_max(check->swings - HAND_SWINGS_PER_S * axis->period_s, 0.0f);
}

bool unicycle_encoder_check_step(unicycle_encoder_check *check, const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy,
                                 unicycle_reference *reference) {
    const float silent_s = axis->still_ticks * axis->period_s;
    if ((axis->still_ticks - 1.0f) * axis->period_s <= SILENT_S) { /* only just */
        const float rate_radps = axis->seen.state[UNICYCLE_RATE];
        const float duty =
            SWING_RADPS * fabsf(policy->gain[UNICYCLE_RATE]) + fabsf(policy->friction_duty);
        *check = (unicycle_encoder_check){.nudge_duty = unicycle_max(duty, FIRST_NUDGE_DUTY),
                                          .rate_radps = rate_radps,
                                          .peak_radps = rate_radps,
                                          .direction = 1.0f};
    } else if (check->nudge_s >= NUDGE_S) {
        const float growth = check->answered ? 1.0f : NUDGE_GROWTH;
        check->nudge_duty = unicycle_limit(-growth * check->nudge_duty, 1.0f);
        check->nudge_s = 0.0f;
        check->answered = false;
    }
    count_swings(check, axis);
    check->nudge_s += axis->period_s;
    reference->duty += axis->has_gain ? check->nudge_duty : 0.0f;
    return check->swings > CONVINCING_SWINGS && silent_s > DEAD_S;
}
