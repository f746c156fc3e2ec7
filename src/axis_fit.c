#include "axis_fit.h"

#include "critic.h"
#include "scaling.h"
#include "validate.h"

#include <float.h>
#include <string.h>

enum {
    DIRECTION = UNICYCLE_DUTY + 1,
    CONSTANT,
    DUTY_CHANGE,
    PARAMETERS
};

#define MAX_DELAY_S 0.025f
#define DELAY_DOUBT_S 0.003f
#define MAX_FRICTION_DUTY 0.3f
#define GRAVITY_DOUBT_FACTOR 5.0f

/* Back-EMF per duty, against the config's: from a full battery to a sagging one. */
#define MIN_BACK_EMF 0.9f
#define MAX_BACK_EMF 1.5f

/* An impact is an error of five standard deviations, and at least this large. The fit knows its
 * usual error only after some updates. */
#define MIN_IMPACT_RADPS 0.01f
#define UPDATES_BEFORE_IMPACTS 100U

/* The facts are weak enough for the data to overrule them, as they must when the supply sags. */
#define UPDATES_BETWEEN_FACTS 32U
#define FACT_DUTY 0.03f

/* The fitted change of one state in a tick, per unit of each regressor. */
static float *row(const unicycle_axis_fit *fit, size_t state) {
    return fit->qlearn.fit.weights + state * PARAMETERS;
}

/* What turns a coefficient of the policy's dynamics into a weight of the fit. */
static float weight_per_coefficient(const unicycle_axis_fit *fit, float period_s, size_t state,
                                    size_t column) {
    const float weight = period_s * fit->scales[state];
    return column == UNICYCLE_DUTY ? weight : weight / fit->scales[column];
}

void unicycle_axis_fit_seed(unicycle_axis_fit *fit, float period_s,
                            const unicycle_axis_policy *policy) {
    for (size_t state = UNICYCLE_RATE; state <= UNICYCLE_SPEED; state++) {
        for (size_t column = 0; column <= UNICYCLE_DUTY; column++) {
            row(fit, state)[column] = policy->dynamics[state - UNICYCLE_RATE][column] *
                                      weight_per_coefficient(fit, period_s, state, column);
        }
    }
    fit->misfit = 0.0f;
    fit->surprise = 0.0f;
    fit->updates = 0;
    fit->delay_variance = FLT_MAX;
    fit->watch = (unicycle_watch){0};
}

/* The step from one IMU sample's instant to the next's. It lasts `ticks`, which is 0 when no new
 * sample has come, and each regressor is its integral over that time. */
static void make_sample(const unicycle_axis_fit *fit, const unicycle_axis_control *axis,
                        float *sample) {
    const unicycle_moment *before = &fit->before;
    const unicycle_moment *after = &axis->seen;
    const float ticks = 1.0f + before->age_ticks - after->age_ticks;
    float *change = sample + PARAMETERS;
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        sample[i] = ticks * fit->scales[i] * before->state[i];
        change[i] = fit->scales[i] * (after->state[i] - before->state[i]);
    }
    /* The estimated angle also follows the accelerometers, which is none of the dynamics. */
    change[UNICYCLE_ANGLE] = ticks * axis->period_s * fit->scales[UNICYCLE_ANGLE] * 0.5f *
                             (before->state[UNICYCLE_RATE] + after->state[UNICYCLE_RATE]);
    sample[UNICYCLE_DUTY] =
        unicycle_axis_last_net_duty(axis) + before->unseen_duty - after->unseen_duty;
    sample[DIRECTION] =
        ticks * unicycle_sign(before->state[UNICYCLE_SPEED] + after->state[UNICYCLE_SPEED]);
    sample[CONSTANT] = ticks;
    sample[DUTY_CHANGE] = after->net_duty - before->net_duty;
}

static float rate_error(const unicycle_axis_fit *fit, const float *sample) {
    return sample[PARAMETERS + UNICYCLE_RATE] -
           unicycle_dot(row(fit, UNICYCLE_RATE), sample, PARAMETERS);
}

/* A push or a bump changes the rate by far more than the fit's usual error. */
static bool is_impact(unicycle_axis_fit *fit, const float *sample) {
    const float error = rate_error(fit, sample);
    const float limit = 25.0f * fit->surprise + MIN_IMPACT_RADPS * MIN_IMPACT_RADPS;
    fit->surprise += 0.02f * (unicycle_min(error * error, limit) - fit->surprise);
    return fit->updates > UPDATES_BEFORE_IMPACTS && error * error > limit;
}

bool unicycle_axis_fit_observe(unicycle_axis_fit *fit, const unicycle_axis_control *axis,
                               bool usable) {
    float *sample = unicycle_critic_sample(&fit->qlearn);
    make_sample(fit, axis, sample);
    usable = usable && !is_impact(fit, sample);
    if (!usable) { /* 0 = W 0 holds, so the low-pass carries on unharmed */
        memset(sample, 0, (PARAMETERS + UNICYCLE_AXIS_STATES) * sizeof *sample);
    }
    unicycle_critic_smooth(&fit->qlearn);
    return usable;
}

/* Two things hold for every robot, and a balancing one moves too little to show them: the body's
 * rate causes no torque, and nor does a wheel whose speed is its duty times its no-load speed. */
static void state_a_fact(unicycle_axis_fit *fit, const unicycle_axis_control *axis) {
    float regressor[PARAMETERS] = {0.0f};
    float change[UNICYCLE_AXIS_STATES] = {0.0f};
    if (fit->updates / UPDATES_BETWEEN_FACTS % 2 == 0) {
        regressor[UNICYCLE_RATE] = 1.0f;
        change[UNICYCLE_ANGLE] =
            axis->period_s * UNICYCLE_RATE_UNIT_RADPS / UNICYCLE_ANGLE_UNIT_RAD;
    } else if (axis->polarity != 0.0f) {
        regressor[UNICYCLE_DUTY] = FACT_DUTY;
        regressor[UNICYCLE_SPEED] = axis->polarity * FACT_DUTY / UNICYCLE_SPEED_UNIT_OF_NO_LOAD;
    }
    (void)unicycle_rls_update(&fit->qlearn.fit, regressor, change);
}

/* Back-EMF is a torque of the same motor, so it acts on body and wheel in the same proportion as
 * the duty does. The least miss would read as momentum that appears from nowhere, and spoil the
 * gain on the wheel's speed. */
float unicycle_axis_fit_backup(unicycle_axis_fit *fit, const unicycle_axis_control *axis) {
    float *body = row(fit, UNICYCLE_RATE);
    float *wheel = row(fit, UNICYCLE_SPEED);
    const float nominal = -axis->polarity * UNICYCLE_SPEED_UNIT_OF_NO_LOAD;
    const float factor = body[UNICYCLE_SPEED] / (body[UNICYCLE_DUTY] * nominal);
    const float ratio = nominal * unicycle_min(unicycle_max(factor, MIN_BACK_EMF), MAX_BACK_EMF);
    const float fitted[] = {body[UNICYCLE_SPEED], wheel[UNICYCLE_SPEED]};
    body[UNICYCLE_SPEED] = ratio * body[UNICYCLE_DUTY];
    wheel[UNICYCLE_SPEED] = ratio * wheel[UNICYCLE_DUTY];
    const float change = unicycle_critic_backup(&fit->qlearn);
    body[UNICYCLE_SPEED] = fitted[0];
    wheel[UNICYCLE_SPEED] = fitted[1];
    return change;
}

void unicycle_axis_fit_update(unicycle_axis_fit *fit, const unicycle_axis_control *axis) {
    const unicycle_rls *rls = &fit->qlearn.fit;
    if (fit->updates++ % UPDATES_BETWEEN_FACTS == 0) {
        state_a_fact(fit, axis);
    } else if (unicycle_critic_fit(&fit->qlearn) == UNICYCLE_OK) {
        const float error = rls->errors[UNICYCLE_RATE];
        const float share = unicycle_max(1.0f / (float)fit->updates, 1.0f - rls->config.forgetting);
        fit->misfit += share * (error * error / (1.0f + rls->leverage) - fit->misfit);
        fit->qlearn.change = rls->change;
    }
}

bool unicycle_axis_fit_watch(unicycle_axis_fit *fit, const unicycle_axis_control *axis,
                             const unicycle_axis_policy *policy) {
    const float *smoothed = unicycle_critic_smoothed(&fit->qlearn);
    const float *body = row(fit, UNICYCLE_RATE);
    const float expected = body[UNICYCLE_DUTY] * smoothed[UNICYCLE_DUTY] +
                           body[UNICYCLE_SPEED] * smoothed[UNICYCLE_SPEED];
    const unicycle_watch_sample sample = {
        .torque = expected / body[UNICYCLE_DUTY],
        .speed = smoothed[UNICYCLE_SPEED] /
                 (fit->scales[UNICYCLE_SPEED] * unicycle_axis_speed_step(axis)),
        .expected_change = expected,
        .error = rate_error(fit, smoothed),
    };
    return unicycle_watch_step(&fit->watch, &sample, policy->friction_duty, axis->period_s);
}

/* Smoothing makes neighbouring errors alike: this many updates hold one independent sample. */
static float updates_per_sample(const unicycle_axis_fit *fit) {
    return 2.0f * fit->qlearn.config.smoothing_steps;
}

/* The squared standard error of a weight in the body's row. */
static float variance_of(const unicycle_axis_fit *fit, size_t column) {
    return updates_per_sample(fit) * fit->misfit * unicycle_rls_variance(&fit->qlearn.fit, column);
}

static bool is_known(const unicycle_axis_fit *fit, size_t column, float margin) {
    return variance_of(fit, column) < margin * margin;
}

/* The gain depends far less on gravity's weight than on the motor's. */
bool unicycle_axis_fit_is_supported(const unicycle_axis_fit *fit, float doubt) {
    const float *body = row(fit, UNICYCLE_RATE);
    return (float)fit->updates * doubt > updates_per_sample(fit) && body[UNICYCLE_ANGLE] > 0.0f &&
           body[UNICYCLE_DUTY] * row(fit, UNICYCLE_SPEED)[UNICYCLE_DUTY] < 0.0f &&
           is_known(fit, UNICYCLE_DUTY, doubt * body[UNICYCLE_DUTY]) &&
           is_known(fit, UNICYCLE_ANGLE, GRAVITY_DOUBT_FACTOR * doubt * body[UNICYCLE_ANGLE]);
}

/* The weight of `column`, over the duty's, is what the policy's friction or delay has got wrong. */
static float correction(const unicycle_axis_fit *fit, size_t column) {
    const float *body = row(fit, UNICYCLE_RATE);
    return -body[column] / body[UNICYCLE_DUTY];
}

/* Once the policy has taken over a correction, the fit must stop making it. */
static void hand_over(float *weights, size_t column, float amount) {
    weights[column] += amount * weights[UNICYCLE_DUTY];
}

static void publish_friction(unicycle_axis_fit *fit, unicycle_axis_policy *policy) {
    const float polarity = unicycle_sign(row(fit, UNICYCLE_SPEED)[UNICYCLE_DUTY]);
    const float size = polarity * (policy->friction_duty + correction(fit, DIRECTION));
    const float friction = polarity * unicycle_min(unicycle_max(size, 0.0f), MAX_FRICTION_DUTY);
    for (size_t state = 0; state < UNICYCLE_AXIS_STATES; state++) {
        hand_over(row(fit, state), DIRECTION, friction - policy->friction_duty);
    }
    policy->friction_duty = friction;
}

void unicycle_axis_fit_publish(unicycle_axis_fit *fit, float period_s,
                               unicycle_axis_policy *policy) {
    for (size_t state = UNICYCLE_RATE; state <= UNICYCLE_SPEED; state++) {
        for (size_t column = 0; column <= UNICYCLE_DUTY; column++) {
            policy->dynamics[state - UNICYCLE_RATE][column] = unicycle_storable(
                row(fit, state)[column] / weight_per_coefficient(fit, period_s, state, column));
        }
    }
    publish_friction(fit, policy);

    const float per_weight_s = period_s / row(fit, UNICYCLE_RATE)[UNICYCLE_DUTY];
    /* A vague estimate moves the delay only part of the way. */
    const float variance = per_weight_s * per_weight_s * variance_of(fit, DUTY_CHANGE);
    const float trust = DELAY_DOUBT_S * DELAY_DOUBT_S / (DELAY_DOUBT_S * DELAY_DOUBT_S + variance);
    const float delay_s = policy->delay_s + trust * period_s * correction(fit, DUTY_CHANGE);
    fit->delay_s = unicycle_min(unicycle_max(delay_s, 0.0f), MAX_DELAY_S);
    fit->delay_variance = variance;
}

/* Only the IMU is late. The wheel's speed is looked up to match the duty, whatever the delay. */
void unicycle_axis_fit_move_delay(unicycle_axis_fit *fit, float period_s,
                                  unicycle_axis_policy *policy, float delay_s) {
    hand_over(row(fit, UNICYCLE_RATE), DUTY_CHANGE, (delay_s - policy->delay_s) / period_s);
    policy->delay_s = delay_s;
}
