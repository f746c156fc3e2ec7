#include "hop.h"

#include "../config/validate.h"
#include "../control/lean_model.h"
#include "stand_up_tuning.h"

enum {
    LEAN,
    TORQUE,
    ACCELERATION /* of the body, and then of the wheel */
};

static void enter(unicycle_hop *hop, unicycle_hop_stage stage, float torque) {
    hop->stage = stage;
    hop->stage_s = 0.0f;
    hop->torque = torque;
}

static void take_sample(unicycle_hop *hop, const unicycle_axis_control *axis) {
    const float *now = axis->seen.state;
    const float *before = axis->seen_before.state;
    const float ticks = unicycle_axis_seen_ticks(axis);
    const float sample[] = {
        ticks * sinf(now[UNICYCLE_ANGLE]),
        ticks * (axis->duty - unicycle_axis_idle_duty(axis, now[UNICYCLE_SPEED])),
        (now[UNICYCLE_RATE] - before[UNICYCLE_RATE]) / axis->period_s,
        (now[UNICYCLE_SPEED] - before[UNICYCLE_SPEED]) / axis->period_s,
    };
    for (size_t i = LEAN; i <= TORQUE; i++) {
        for (size_t j = 0; j < sizeof sample / sizeof *sample; j++) {
            hop->sums[i][j] += sample[i] * sample[j];
        }
    }
}

static void grow(unicycle_hop *hop, float period_s) {
    hop->torque = unicycle_limit(hop->torque * (1.0f + period_s / HOP_GROWTH_S), 1.0f);
}

static void nudge(unicycle_hop *hop, unicycle_axis_control *axis, float side) {
    const float speed_radps = axis->speed_radps[axis->newest];
    if (hop->torque == 0.0f) {
        hop->torque = FIRST_HOP_DUTY;
        hop->first_speed_radps = speed_radps;
    }
    grow(hop, axis->period_s);
    /* A wheel that is still coasting slows down by itself, so only speeding up counts. */
    if (fabsf(speed_radps) >
        fabsf(hop->first_speed_radps) + TURNING_RADPS + axis->speed_step_radps) {
        hop->polarity = unicycle_sign(speed_radps);
        enter(hop, UNICYCLE_HOP_PRESSING, side * hop->polarity * FIRST_HOP_DUTY);
    }
}

float unicycle_hop_step(unicycle_hop *hop, unicycle_axis_control *axis, float rest_rad) {
    const float side = unicycle_sign(rest_rad);
    const float rising_radps = -side * axis->seen.state[UNICYCLE_RATE];
    const float risen = 1.0f - axis->seen.state[UNICYCLE_ANGLE] / rest_rad;
    hop->stage_s += axis->period_s;
    switch (hop->stage) {
    case UNICYCLE_HOP_NUDGING:
        nudge(hop, axis, side);
        break;
    case UNICYCLE_HOP_PRESSING:
        grow(hop, axis->period_s);
        if (rising_radps > AIRBORNE_RADPS) {
            enter(hop, UNICYCLE_HOP_LIFTING, hop->torque);
        }
        break;
    case UNICYCLE_HOP_LIFTING:
        take_sample(hop, axis);
        if (risen > HOP_OF_REST || rising_radps < 0.0f) {
            enter(hop, UNICYCLE_HOP_COASTING, 0.0f);
        }
        break;
    default:
        if (rising_radps < 0.0f && risen < 0.5f * HOP_OF_REST) {
            enter(hop, UNICYCLE_HOP_OVER, 0.0f);
        } else if (hop->stage_s > CATCH_UP_S) {
            take_sample(hop, axis);
        }
    }
    if (hop->stage_s > HOP_LIMIT_S) {
        enter(hop, UNICYCLE_HOP_OVER, 0.0f);
    }
    unicycle_axis_set_polarity(axis, hop->polarity);
    return hop->torque;
}

static void place_poles(const unicycle_axis_control *axis, size_t index,
                        unicycle_axis_policy *policy) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const unicycle_lean_model model = unicycle_lean_model_of(policy);
    float *gain = policy->gain;
    gain[UNICYCLE_ANGLE] = -FIRST_GAIN_OF_TOPPLING * model.duty_per_lean;
    gain[UNICYCLE_RATE] = gain[UNICYCLE_ANGLE] / sqrtf(body[UNICYCLE_ANGLE]);
    /* The position loop slows the rolling wheel. */
    const float lean_per_radps =
        index == UNICYCLE_ROLL ? FIRST_SLOWING_PER_S / model.wheel_per_lean : 0.0f;
    gain[UNICYCLE_SPEED] =
        unicycle_storable(lean_per_radps * (gain[UNICYCLE_ANGLE] + model.duty_per_lean) -
                          unicycle_axis_idle_duty(axis, 1.0f));
}

bool unicycle_hop_conclude(const unicycle_hop *hop, const unicycle_axis_control *axis, size_t index,
                           unicycle_axis_policy *policy) {
    const float *lean = hop->sums[LEAN];
    const float *torque = hop->sums[TORQUE];
    const float determinant = lean[LEAN] * torque[TORQUE] - lean[TORQUE] * torque[LEAN];
    unicycle_axis_policy found = *policy;
    for (size_t part = UNICYCLE_BODY; part <= UNICYCLE_WHEEL; part++) {
        const size_t column = ACCELERATION + part;
        float *row = found.dynamics[part];
        row[UNICYCLE_ANGLE] = unicycle_storable(
            (torque[TORQUE] * lean[column] - lean[TORQUE] * torque[column]) / determinant);
        row[UNICYCLE_DUTY] = unicycle_storable(
            (lean[LEAN] * torque[column] - torque[LEAN] * lean[column]) / determinant);
        row[UNICYCLE_SPEED] = -unicycle_axis_idle_duty(axis, row[UNICYCLE_DUTY]);
    }
    const float *body = found.dynamics[UNICYCLE_BODY];
    /* It takes samples with and without torque to tell the motor from gravity. */
    if (!(determinant > 0.01f * lean[LEAN] * torque[TORQUE] && body[UNICYCLE_ANGLE] > 1.0f &&
          -hop->polarity * body[UNICYCLE_DUTY] > 1.0f &&
          hop->polarity * found.dynamics[UNICYCLE_WHEEL][UNICYCLE_DUTY] > 0.0f)) {
        return false;
    }
    if (found.gain[UNICYCLE_RATE] == 0.0f) {
        place_poles(axis, index, &found);
    }
    *policy = found;
    return true;
}
