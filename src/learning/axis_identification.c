#include "axis_identification.h"

#include "../config/scaling.h"
#include "../config/settings_table.h"
#include "../config/validate.h"
#include "axis_regressors.h"
#include "learning_step.h"
#include "learning_tuning.h"

#include <float.h>

/* The columns of a policy's dynamics that the first regressors stand for. */
static const size_t columns[] = {
    [ANGLE] = UNICYCLE_ANGLE, [SPEED] = UNICYCLE_SPEED, [DUTY] = UNICYCLE_DUTY};

/* Smoothing makes neighbouring errors alike: this much time holds one independent sample. */
#define SAMPLE_S (4.0f * SMOOTHING_S)

/* What turns a coefficient of the policy's dynamics into a weight of the fit. */
static float weight_per_coefficient(const unicycle_axis_control *axis, size_t part, size_t column) {
    const float weight = axis->period_s * axis->scales[UNICYCLE_RATE + part];
    return column == UNICYCLE_DUTY ? weight : weight / axis->scales[column];
}

void unicycle_axis_identification_start(unicycle_axis_identification *fit, float *storage,
                                        const unicycle_axis_control *axis,
                                        const unicycle_axis_policy *policy) {
    *fit = (unicycle_axis_identification){.motor_error = FLT_MAX};
    unicycle_rls_config config = unicycle_rls_config_default();
    config.parameters = PARAMETERS;
    config.outputs = UNICYCLE_AXIS_TARGETS;
    config.delta = FIT_DELTA * unicycle_max(USUAL_PERIOD_S / axis->period_s, 1.0f);
    (void)unicycle_rls_init(&fit->rls, &config, storage,
                            UNICYCLE_RLS_COMPACT_(PARAMETERS, UNICYCLE_AXIS_TARGETS));
    for (size_t part = UNICYCLE_BODY; part <= UNICYCLE_WHEEL; part++) {
        for (size_t i = 0; i <= DUTY; i++) {
            row(fit, part)[i] =
                policy->dynamics[part][columns[i]] * weight_per_coefficient(axis, part, columns[i]);
        }
    }
}

void unicycle_axis_identification_update(unicycle_axis_identification *fit, float interval_s) {
    unicycle_rls *rls = &fit->rls;
    (void)unicycle_rls_set_forgetting(rls, 1.0f - interval_s / LESSON_S);
    fit->interval_s = interval_s;
    fit->fitted_s += interval_s;
    if (unicycle_rls_update(rls, fit->smoothed, fit->smoothed + PARAMETERS) == UNICYCLE_OK) {
        const float error = rls->errors[UNICYCLE_BODY];
        const float share = interval_s / unicycle_min(fit->fitted_s, LESSON_S);
        fit->misfit += share * (error * error / (1.0f + rls->leverage) - fit->misfit);
        const float duty = fit->smoothed[DUTY];
        fit->with_duty[DUTY] += share * (duty * duty - fit->with_duty[DUTY]);
        for (size_t i = FRICTION; i < PARAMETERS; i++) {
            fit->with_duty[i] += share * (duty * fit->smoothed[i] - fit->with_duty[i]);
        }
        fit->change = rls->change;
    }
}

/* Back-EMF is a torque of the same motor, so it acts on body and wheel in the same proportion as
 * the duty does. The least miss would read as momentum that appears from nowhere, and spoil the
 * gain on the wheel's speed. Returns the duty that a unit of that speed is worth. */
static float back_emf(const float *body, const unicycle_axis_control *axis) {
    if (axis->wheel.drive == UNICYCLE_DRIVE_TORQUE) {
        return 0.0f;
    }
    const float nominal = -axis->polarity * UNICYCLE_SPEED_UNIT_OF_NO_LOAD;
    const float factor = body[SPEED] / (body[DUTY] * nominal);
    return nominal * unicycle_min(unicycle_max(factor, MIN_BACK_EMF), MAX_BACK_EMF);
}

void unicycle_axis_identification_model(const unicycle_axis_identification *fit,
                                        const unicycle_axis_control *axis,
                                        vec3 next[UNICYCLE_AXIS_SIZE]) {
    const float *body = row(fit, UNICYCLE_BODY);
    const float *wheel = row(fit, UNICYCLE_WHEEL);
    const float angle_per_rate =
        axis->period_s * (UNICYCLE_RATE_UNIT_RADPS / UNICYCLE_ANGLE_UNIT_RAD);
    next[UNICYCLE_ANGLE] = (vec3){0.5f * angle_per_rate * body[ANGLE], body[ANGLE], wheel[ANGLE]};
    next[UNICYCLE_DUTY] = (vec3){0.5f * angle_per_rate * body[DUTY], body[DUTY], wheel[DUTY]};
    next[UNICYCLE_RATE] = (vec3){0};
    next[UNICYCLE_SPEED] = vec3_scale(back_emf(body, axis), next[UNICYCLE_DUTY]);
    next[UNICYCLE_ANGLE].x += 1.0f;
    next[UNICYCLE_RATE].x += angle_per_rate;
    next[UNICYCLE_RATE].y += 1.0f;
    next[UNICYCLE_SPEED].z += 1.0f;
}

/* The variance of a sample's error, allowing for the likeness of its neighbours. */
static float noise_variance(const unicycle_axis_identification *fit) {
    return SAMPLE_S / fit->interval_s * fit->misfit;
}

/* What the duty does at the sizes that it has had. That is known long before the fit can share it
 * out between the duty's own weight and the curve's. */
void unicycle_axis_identification_assess(unicycle_axis_identification *fit) {
    const float *body = row(fit, UNICYCLE_BODY);
    const float effect = unicycle_dot(body, fit->with_duty, PARAMETERS);
    const float deviation =
        sqrtf(noise_variance(fit) * unicycle_rls_leverage(&fit->rls, fit->with_duty));
    fit->motor_error = unicycle_max(SAMPLE_S / fit->fitted_s, deviation / fabsf(effect));
}

static bool knows_motor(const unicycle_axis_identification *fit, float relative_error) {
    return fit->motor_error < relative_error &&
           row(fit, UNICYCLE_BODY)[DUTY] * row(fit, UNICYCLE_WHEEL)[DUTY] < 0.0f;
}

static bool is_known(const unicycle_axis_identification *fit, size_t column, float relative_error) {
    const float margin = relative_error * row(fit, UNICYCLE_BODY)[column];
    return noise_variance(fit) * unicycle_rls_variance(&fit->rls, column) < margin * margin;
}

bool unicycle_axis_identification_is_supported(const unicycle_axis_identification *fit,
                                               const unicycle_axis_control *axis,
                                               float relative_error) {
    const float *body = row(fit, UNICYCLE_BODY);
    return body[ANGLE] > 0.0f && body[DUTY] * axis->polarity < 0.0f &&
           knows_motor(fit, relative_error) &&
           is_known(fit, ANGLE, GRAVITY_ERROR_FACTOR * relative_error);
}

bool unicycle_axis_identification_is_held_up_by(const unicycle_axis_identification *fit,
                                                vec3 gain) {
    const float *body = row(fit, UNICYCLE_BODY);
    return gain.x * body[DUTY] > body[ANGLE] && gain.y * body[DUTY] > 0.0f;
}

void unicycle_axis_identification_publish(const unicycle_axis_identification *fit,
                                          const unicycle_axis_control *axis,
                                          unicycle_axis_policy *policy) {
    const float per_speed = back_emf(row(fit, UNICYCLE_BODY), axis);
    for (size_t part = UNICYCLE_BODY; part <= UNICYCLE_WHEEL; part++) {
        const float *weights = row(fit, part);
        for (size_t i = 0; i <= DUTY; i++) {
            const float weight = i == SPEED ? per_speed * weights[DUTY] : weights[i];
            policy->dynamics[part][columns[i]] =
                unicycle_storable(weight / weight_per_coefficient(axis, part, columns[i]));
        }
    }
}

/* The samples follow the delay, so the fit must stop making a correction that the policy has taken
 * over. Only the IMU is late: the wheel's speed is looked up to match the duty. */
void unicycle_axis_identification_move_delay(unicycle_axis_identification *fit,
                                             unicycle_axis_policy *policy, float delay_s) {
    float *body = row(fit, UNICYCLE_BODY);
    body[DELAY] -= (delay_s - policy->delay_s) / members[DELAY].unit * body[DUTY];
    policy->delay_s = delay_s;
}

/* What a member of the policy still has wrong. */
static float error_of(const unicycle_axis_identification *fit, size_t column) {
    const float *body = row(fit, UNICYCLE_BODY);
    return members[column].unit * (body[column] / body[DUTY] - fit->adopted[column]);
}

/* The next value of a member whose range has the given sign. */
static float corrected(const unicycle_axis_identification *fit, size_t column, float value,
                       float sign) {
    const float error = error_of(fit, column);
    const float size =
        sign * (value + unicycle_limit(error, CORRECTION_STEP * members[column].range));
    return sign * unicycle_min(unicycle_max(size, 0.0f), members[column].range);
}

static void correct(unicycle_axis_identification *fit, size_t column, float *member, float sign) {
    const float value = corrected(fit, column, *member, sign);
    fit->adopted[column] += (value - *member) / members[column].unit;
    *member = value;
}

bool unicycle_axis_identification_correct(unicycle_axis_identification *fit,
                                          unicycle_axis_policy *policy) {
    if (!knows_motor(fit, 2.0f * CAREFUL_RELATIVE_ERROR)) {
        return false;
    }
    unicycle_axis_identification_move_delay(fit, policy,
                                            corrected(fit, DELAY, policy->delay_s, 1.0f));
    correct(fit, FRICTION, &policy->friction_duty, unicycle_sign(row(fit, UNICYCLE_WHEEL)[DUTY]));
    /* A curve is taken to be straight until its weight is two standard errors from zero. What the
     * greatest bend cannot explain is a dead band. */
    if (policy->dead_band_duty > 0.0f || is_known(fit, DEAD_BAND, 0.5f) ||
        policy->bend == UNICYCLE_MAX_BEND) {
        correct(fit, DEAD_BAND, &policy->dead_band_duty, 1.0f);
    }
    if (policy->bend > 0.0f || is_known(fit, BEND, 0.5f)) {
        correct(fit, BEND, &policy->bend, 1.0f);
    }
    return true;
}

/* A sample that says that a member, now at `value`, is truly zero. */
static void pull_to_zero(unicycle_axis_identification *fit, size_t column, float value,
                         float strength) {
    float sample[SAMPLE_LENGTH] = {0.0f};
    sample[column] = strength * sqrtf(FIT_DELTA);
    sample[DUTY] = (value / members[column].unit - fit->adopted[column]) * sample[column];
    (void)unicycle_rls_update(&fit->rls, sample, sample + PARAMETERS);
}

void unicycle_axis_identification_regularise(unicycle_axis_identification *fit,
                                             const unicycle_axis_policy *policy) {
    const float dead_band_duty = policy->dead_band_duty + error_of(fit, DEAD_BAND);
    fit->bend_is_next = !fit->bend_is_next;
    if (dead_band_duty < LEAST_DUTY && (!fit->bend_is_next || policy->bend == 0.0f)) {
        pull_to_zero(fit, DEAD_BAND, policy->dead_band_duty, 1.0f);
    } else if (policy->bend > 0.0f) {
        pull_to_zero(fit, BEND, policy->bend, BEND_RIDGE);
    }
}
