#include "axis_identification.h"

#include "../config/scaling.h"
#include "../config/validate.h"
#include "../qlearn/excitation.h"
#include "learning_step.h"
#include "learning_tuning.h"

#include <float.h>
#include <string.h>

enum {
    DIRECTION = UNICYCLE_DUTY + 1,
    CONSTANT,
    DUTY_CHANGE,
    PARAMETERS,
    SAMPLE_LENGTH = PARAMETERS + UNICYCLE_AXIS_TARGETS
};

/* Smoothing makes neighbouring errors alike: this much time holds one independent sample. */
#define SAMPLE_S (4.0f * SMOOTHING_S)

/* The fitted change in a tick of the body's rate or the wheel's speed, for each regressor. */
static float *row(const unicycle_axis_identification *fit, size_t part) {
    return fit->rls.weights + part * PARAMETERS;
}

static float fitted_s(const unicycle_axis_identification *fit) {
    return (float)fit->updates * fit->interval_s;
}

/* What turns a coefficient of the policy's dynamics into a weight of the fit. */
static float weight_per_coefficient(const unicycle_axis_control *axis, size_t part, size_t column) {
    const float weight = axis->period_s * axis->scales[UNICYCLE_RATE + part];
    return column == UNICYCLE_DUTY ? weight : weight / axis->scales[column];
}

void unicycle_axis_identification_start(unicycle_axis_identification *fit, float *storage,
                                        const unicycle_axis_control *axis,
                                        const unicycle_axis_policy *policy) {
    *fit = (unicycle_axis_identification){.delay_variance = FLT_MAX};
    unicycle_rls_config config = unicycle_rls_config_default();
    config.parameters = PARAMETERS;
    config.outputs = UNICYCLE_AXIS_TARGETS;
    config.delta = FIT_DELTA;
    (void)unicycle_rls_init(&fit->rls, &config, storage,
                            UNICYCLE_RLS_COMPACT_(PARAMETERS, UNICYCLE_AXIS_TARGETS));
    for (size_t part = UNICYCLE_BODY; part <= UNICYCLE_WHEEL; part++) {
        for (size_t column = 0; column <= UNICYCLE_DUTY; column++) {
            row(fit, part)[column] =
                policy->dynamics[part][column] * weight_per_coefficient(axis, part, column);
        }
    }
}

/* The step from one IMU sample's instant to the next's. It lasts `ticks`, which is 0 when no new
 * sample has come, and each regressor is its integral over that time. */
static void make_sample(const unicycle_axis_control *axis, const unicycle_delayed_state *before,
                        float *sample) {
    const unicycle_delayed_state *after = &axis->seen;
    const float ticks = 1.0f + before->age_ticks - after->age_ticks;
    const vec3 scales = vec3_load(axis->scales);
    const vec3 state = vec3_multiply(scales, vec3_load(before->state));
    const vec3 change =
        vec3_multiply(scales, vec3_sub(vec3_load(after->state), vec3_load(before->state)));
    vec3_store(sample, vec3_scale(ticks, state));
    sample[UNICYCLE_DUTY] =
        unicycle_axis_last_net_duty(axis) + before->unseen_duty - after->unseen_duty;
    sample[DIRECTION] =
        ticks * unicycle_sign(before->state[UNICYCLE_SPEED] + after->state[UNICYCLE_SPEED]);
    sample[CONSTANT] = ticks;
    sample[DUTY_CHANGE] = after->net_duty - before->net_duty;
    sample[PARAMETERS + UNICYCLE_BODY] = change.y;
    sample[PARAMETERS + UNICYCLE_WHEEL] = change.z;
}

/* A push or a bump changes the rate by far more than the fit's usual error. */
static bool is_impact(unicycle_axis_identification *fit, const float *sample) {
    const float *body = row(fit, UNICYCLE_BODY);
    float error = sample[PARAMETERS + UNICYCLE_BODY];
#pragma GCC unroll 8
    for (size_t i = 0; i < PARAMETERS; i++) {
        error -= body[i] * sample[i];
    }
    const float limit = IMPACT_DEVIATIONS * IMPACT_DEVIATIONS * fit->residual_variance +
                        MIN_IMPACT_RADPS * MIN_IMPACT_RADPS;
    fit->residual_variance +=
        RESIDUAL_SHARE * (unicycle_min(error * error, limit) - fit->residual_variance);
    return error * error > limit && fitted_s(fit) > FIRST_IMPACT_S;
}

bool unicycle_axis_identification_observe(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          const unicycle_delayed_state *before, bool usable) {
    float sample[SAMPLE_LENGTH];
    make_sample(axis, before, sample);
    usable = usable && !is_impact(fit, sample);
    if (!usable) { /* 0 = W 0 holds, so the low-pass carries on unharmed */
        memset(sample, 0, sizeof sample);
    }
    unicycle_smooth(fit->smoothed, sample, SAMPLE_LENGTH, SMOOTHING_S / axis->period_s);
    return usable;
}

/* Two things hold for every robot, and a balancing one moves too little to show them: the body's
 * rate causes no torque, and nor does a wheel whose speed is its duty times its no-load speed. */
static void add_prior_sample(unicycle_axis_identification *fit, const unicycle_axis_control *axis) {
    float sample[SAMPLE_LENGTH] = {0.0f};
    if (fit->updates / UPDATES_BETWEEN_PRIORS % 2 == 0) {
        sample[UNICYCLE_RATE] = 1.0f;
    } else if (axis->polarity != 0.0f) {
        sample[UNICYCLE_DUTY] = PRIOR_DUTY;
        sample[UNICYCLE_SPEED] = axis->polarity * PRIOR_DUTY / UNICYCLE_SPEED_UNIT_OF_NO_LOAD;
    }
    (void)unicycle_rls_update(&fit->rls, sample, sample + PARAMETERS);
}

void unicycle_axis_identification_update(unicycle_axis_identification *fit,
                                         const unicycle_axis_control *axis, float interval_s) {
    unicycle_rls *rls = &fit->rls;
    const float forgotten = interval_s / MEMORY_S;
    (void)unicycle_rls_set_forgetting(rls, 1.0f - forgotten);
    fit->interval_s = interval_s;
    if (fit->updates++ % UPDATES_BETWEEN_PRIORS == 0) {
        add_prior_sample(fit, axis);
    } else if (unicycle_rls_update(rls, fit->smoothed, fit->smoothed + PARAMETERS) == UNICYCLE_OK) {
        const float error = rls->errors[UNICYCLE_BODY];
        const float share = unicycle_max(1.0f / (float)fit->updates, forgotten);
        fit->misfit += share * (error * error / (1.0f + rls->leverage) - fit->misfit);
        fit->change = rls->change;
    }
}

/* Back-EMF is a torque of the same motor, so it acts on body and wheel in the same proportion as
 * the duty does. The least miss would read as momentum that appears from nowhere, and spoil the
 * gain on the wheel's speed. Returns the duty that a unit of that speed is worth. */
static float back_emf(const float *body, float polarity) {
    const float nominal = -polarity * UNICYCLE_SPEED_UNIT_OF_NO_LOAD;
    const float factor = body[UNICYCLE_SPEED] / (body[UNICYCLE_DUTY] * nominal);
    return nominal * unicycle_min(unicycle_max(factor, MIN_BACK_EMF), MAX_BACK_EMF);
}

void unicycle_axis_identification_model(const unicycle_axis_identification *fit,
                                        const unicycle_axis_control *axis,
                                        vec3 next[UNICYCLE_AXIS_SIZE]) {
    const float *body = row(fit, UNICYCLE_BODY);
    const float *wheel = row(fit, UNICYCLE_WHEEL);
    const float angle_per_rate =
        axis->period_s * (UNICYCLE_RATE_UNIT_RADPS / UNICYCLE_ANGLE_UNIT_RAD);
    for (size_t i = 0; i < UNICYCLE_AXIS_SIZE; i++) {
        next[i] = (vec3){0.5f * angle_per_rate * body[i], body[i], wheel[i]};
    }
    next[UNICYCLE_SPEED] = vec3_scale(back_emf(body, axis->polarity), next[UNICYCLE_DUTY]);
    next[UNICYCLE_ANGLE].x += 1.0f;
    next[UNICYCLE_RATE].x += angle_per_rate;
    next[UNICYCLE_RATE].y += 1.0f;
    next[UNICYCLE_SPEED].z += 1.0f;
}

bool unicycle_axis_identification_has_changed(unicycle_axis_identification *fit,
                                              const unicycle_axis_control *axis,
                                              const unicycle_axis_policy *policy) {
    const float *smoothed = fit->smoothed;
    const float *body = row(fit, UNICYCLE_BODY);
    const float expected = body[UNICYCLE_DUTY] * smoothed[UNICYCLE_DUTY] +
                           body[UNICYCLE_SPEED] * smoothed[UNICYCLE_SPEED];
    const unicycle_change_sample sample = {
        .torque = expected / body[UNICYCLE_DUTY],
        .speed = smoothed[UNICYCLE_SPEED] / (axis->scales[UNICYCLE_SPEED] * axis->speed_step_radps),
        .expected_change = expected,
        .error = smoothed[PARAMETERS + UNICYCLE_BODY] - unicycle_dot(body, smoothed, PARAMETERS),
    };
    return unicycle_change_detector_step(&fit->detector, &sample, policy->friction_duty,
                                         axis->period_s);
}

/* The squared standard error of a weight in the body's row. */
static float variance_of(const unicycle_axis_identification *fit, size_t column) {
    return SAMPLE_S / fit->interval_s * fit->misfit * unicycle_rls_variance(&fit->rls, column);
}

static bool is_known(const unicycle_axis_identification *fit, size_t column, float relative_error) {
    const float margin = relative_error * row(fit, UNICYCLE_BODY)[column];
    return variance_of(fit, column) < margin * margin;
}

/* The gain depends far less on gravity's weight than on the motor's. */
bool unicycle_axis_identification_is_supported(const unicycle_axis_identification *fit,
                                               float relative_error) {
    const float *body = row(fit, UNICYCLE_BODY);
    return fitted_s(fit) * relative_error > SAMPLE_S && body[UNICYCLE_ANGLE] > 0.0f &&
           body[UNICYCLE_DUTY] * row(fit, UNICYCLE_WHEEL)[UNICYCLE_DUTY] < 0.0f &&
           is_known(fit, UNICYCLE_DUTY, relative_error) &&
           is_known(fit, UNICYCLE_ANGLE, GRAVITY_ERROR_FACTOR * relative_error);
}

/* The weight of `column`, over the duty's, is what the policy's friction or delay has got wrong. */
static float correction(const unicycle_axis_identification *fit, size_t column) {
    const float *body = row(fit, UNICYCLE_BODY);
    return -body[column] / body[UNICYCLE_DUTY];
}

/* Once the policy has taken over a correction, the fit must stop making it. */
static void hand_over(float *weights, size_t column, float amount) {
    weights[column] += amount * weights[UNICYCLE_DUTY];
}

static void publish_friction(unicycle_axis_identification *fit, unicycle_axis_policy *policy) {
    const float polarity = unicycle_sign(row(fit, UNICYCLE_WHEEL)[UNICYCLE_DUTY]);
    const float size = polarity * (policy->friction_duty + correction(fit, DIRECTION));
    const float friction = polarity * unicycle_min(unicycle_max(size, 0.0f), MAX_FRICTION_DUTY);
    for (size_t part = UNICYCLE_BODY; part <= UNICYCLE_WHEEL; part++) {
        hand_over(row(fit, part), DIRECTION, friction - policy->friction_duty);
    }
    policy->friction_duty = friction;
}

void unicycle_axis_identification_publish(unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          unicycle_axis_policy *policy) {
    const float period_s = axis->period_s;
    for (size_t part = UNICYCLE_BODY; part <= UNICYCLE_WHEEL; part++) {
        for (size_t column = 0; column <= UNICYCLE_DUTY; column++) {
            policy->dynamics[part][column] = unicycle_storable(
                row(fit, part)[column] / weight_per_coefficient(axis, part, column));
        }
    }
    publish_friction(fit, policy);

    const float per_weight_s = period_s / row(fit, UNICYCLE_BODY)[UNICYCLE_DUTY];
    /* A vague estimate moves the delay only part of the way. */
    const float variance = per_weight_s * per_weight_s * variance_of(fit, DUTY_CHANGE);
    const float trust =
        DELAY_DEVIATION_S * DELAY_DEVIATION_S / (DELAY_DEVIATION_S * DELAY_DEVIATION_S + variance);
    const float delay_s = policy->delay_s + trust * period_s * correction(fit, DUTY_CHANGE);
    fit->delay_s = unicycle_min(unicycle_max(delay_s, 0.0f), MAX_DELAY_S);
    fit->delay_variance = variance;
}

/* Only the IMU is late. The wheel's speed is looked up to match the duty, whatever the delay. */
void unicycle_axis_identification_move_delay(unicycle_axis_identification *fit, float period_s,
                                             unicycle_axis_policy *policy, float delay_s) {
    hand_over(row(fit, UNICYCLE_BODY), DUTY_CHANGE, (delay_s - policy->delay_s) / period_s);
    policy->delay_s = delay_s;
}
