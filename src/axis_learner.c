#include "axis_learner.h"

#include "critic.h"
#include "scalar.h"
#include "scaling.h"
#include "tune.h"

#include <string.h>

enum {
    DIRECTION = UNICYCLE_DUTY + 1,
    CONSTANT,
    DUTY_CHANGE,
    PARAMETERS
};

#define SMOOTHING_S TUNE(SMOOTH, 0.02f)
#define MEMORY_S TUNE(MEMORY, 5.0f)
#define PROBE_HOLD_S TUNE(HOLD, 0.04f)
#define MAX_DELAY_S 0.025f
#define MAX_FRICTION_DUTY 0.3f
#define FITS_BETWEEN_FACTS 32U
#define PLANS_BETWEEN_POLICIES 8U

static bool fits_transitions(const unicycle_axis_learner *learner) {
    return learner->qlearn.config.critic == UNICYCLE_CRITIC_TRANSITION;
}

/* The fitted change of one state in a tick, per unit of each regressor. */
static float *row(const unicycle_axis_learner *learner, size_t state) {
    return learner->qlearn.fit.weights + state * PARAMETERS;
}

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_critic critic, uint32_t seed, float *storage) {
    static const float costs[] = {1.0f, 1.0f, 1.0f, UNICYCLE_INPUT_COST};
    unicycle_qlearn_config config = unicycle_qlearn_config_default();
    config.states = UNICYCLE_AXIS_STATES;
    config.extras = UNICYCLE_AXIS_EXTRAS;
    config.critic = critic;
    config.costs = costs;
    config.forgetting = 1.0f - 2.0f * axis->period_s / MEMORY_S; /* a fit every other tick */
    config.delta = TUNE(DELTA, 1e-5f);
    config.smoothing_steps = SMOOTHING_S / axis->period_s;
    config.probe_hold_steps = (uint32_t)(PROBE_HOLD_S / axis->period_s + 0.5f);
    config.seed = seed;
    config.settle_steps = (uint32_t)(0.25f / axis->period_s);
    config.settle_change = 0.01f;
    /* It cannot fail: the controller has checked the period and sized the storage. */
    (void)unicycle_qlearn_init(&learner->qlearn, &config, storage,
                               UNICYCLE_AXIS_LEARNER_FLOATS(critic));
    learner->scales[UNICYCLE_ANGLE] = 1.0f / UNICYCLE_ANGLE_UNIT_RAD;
    learner->scales[UNICYCLE_RATE] = 1.0f / UNICYCLE_RATE_UNIT_RADPS;
    learner->scales[UNICYCLE_SPEED] =
        1.0f / (UNICYCLE_SPEED_UNIT_OF_NO_LOAD * axis->wheel.no_load_speed_radps);
}

/* What turns a coefficient of the policy's dynamics into a weight of the fit. */
static float weight_per_coefficient(const unicycle_axis_learner *learner, float period_s,
                                    size_t state, size_t column) {
    const float weight = period_s * learner->scales[state];
    return column == UNICYCLE_DUTY ? weight : weight / learner->scales[column];
}

void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    unicycle_qlearn *qlearn = &learner->qlearn;
    const unicycle_rls_config *fit = &qlearn->fit.config;
    memset(qlearn->fit.weights, 0, fit->parameters * fit->outputs * sizeof(float));
    for (size_t state = UNICYCLE_RATE; fits_transitions(learner) && state <= UNICYCLE_SPEED;
         state++) {
        for (size_t column = 0; column <= UNICYCLE_DUTY; column++) {
            row(learner, state)[column] =
                policy->dynamics[state - UNICYCLE_RATE][column] *
                weight_per_coefficient(learner, axis->period_s, state, column);
        }
    }
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        qlearn->gain[i] = policy->gain[i] / learner->scales[i];
    }
    qlearn->config.value_iteration = axis->polarity == 0.0f;
    unicycle_rls_reset_covariance(&qlearn->fit);
    unicycle_critic_reset_kernel(qlearn);
    unicycle_critic_flush(qlearn);
    learner->watch = (unicycle_watch){0};
    learner->misfit = 0.0f;
    learner->surprise = 0.0f;
    learner->fits = 0;
    learner->plans = 0;
    learner->adopted = qlearn->policy_updates;
}

static float sign(float value) {
    return (float)((value > 0.0f) - (value < 0.0f));
}

/* The step from one IMU sample's instant to the next's. It lasts `ticks`, which is 0 when no new
 * sample has come, and each regressor is its integral over that time. */
static void make_sample(const unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                        float *sample) {
    const unicycle_moment *before = &learner->before;
    const unicycle_moment *after = &axis->seen;
    const float ticks = 1.0f + before->age_ticks - after->age_ticks;
    float *change = sample + PARAMETERS;
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        sample[i] = ticks * learner->scales[i] * before->state[i];
        change[i] = learner->scales[i] * (after->state[i] - before->state[i]);
    }
    /* The estimated angle also moves with the accelerometers' corrections, which are no dynamics.
     */
    change[UNICYCLE_ANGLE] = ticks * axis->period_s * learner->scales[UNICYCLE_ANGLE] * 0.5f *
                             (before->state[UNICYCLE_RATE] + after->state[UNICYCLE_RATE]);
    sample[UNICYCLE_DUTY] =
        unicycle_axis_last_net_duty(axis) + before->unseen_duty - after->unseen_duty;
    sample[DIRECTION] = ticks * sign(before->state[UNICYCLE_SPEED] + after->state[UNICYCLE_SPEED]);
    sample[CONSTANT] = ticks;
    sample[DUTY_CHANGE] = after->net_duty - before->net_duty;
}

/* A push or a bump changes the rate by far more than the fit's usual error. */
static bool is_impact(unicycle_axis_learner *learner, const float *sample) {
    const float error = sample[PARAMETERS + UNICYCLE_RATE] -
                        unicycle_dot(row(learner, UNICYCLE_RATE), sample, PARAMETERS);
    const float limit = TUNE(IMPACT, 25.0f) * learner->surprise + 1e-4f;
    learner->surprise += 0.02f * (unicycle_min(error * error, limit) - learner->surprise);
    return learner->fits > 100 && error * error > limit;
}

static void observe_temporal(unicycle_axis_learner *learner, const unicycle_axis_control *axis) {
    float before[UNICYCLE_AXIS_STATES];
    float after[UNICYCLE_AXIS_STATES];
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        before[i] = learner->scales[i] * learner->before.state[i];
        after[i] = learner->scales[i] * axis->seen.state[i];
    }
    const float duty = unicycle_axis_last_net_duty(axis);
    (void)unicycle_qlearn_observe(&learner->qlearn, before, &duty, NULL, after);
}

bool unicycle_axis_learner_observe(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis, bool usable) {
    if (fits_transitions(learner)) {
        float *sample = unicycle_critic_sample(&learner->qlearn);
        make_sample(learner, axis, sample);
        usable = usable && !is_impact(learner, sample);
        if (!usable) { /* 0 = W 0 holds, so the low-pass carries on unharmed */
            memset(sample, 0, (PARAMETERS + UNICYCLE_AXIS_STATES) * sizeof *sample);
        }
        unicycle_critic_smooth(&learner->qlearn);
    } else if (usable) {
        observe_temporal(learner, axis);
    }
    learner->before = axis->seen;
    return usable;
}

bool unicycle_axis_learner_watch(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy) {
    if (!fits_transitions(learner)) {
        return false;
    }
    const float *smoothed = unicycle_critic_smoothed(&learner->qlearn);
    const float *body = row(learner, UNICYCLE_RATE);
    const float speed_radps = smoothed[UNICYCLE_SPEED] / learner->scales[UNICYCLE_SPEED];
    const float torque = smoothed[UNICYCLE_DUTY] +
                         smoothed[UNICYCLE_SPEED] * body[UNICYCLE_SPEED] / body[UNICYCLE_DUTY];
    const unicycle_watch_sample sample = {
        .torque = torque,
        .speed = speed_radps / unicycle_axis_speed_step(axis),
        .expected_change = body[UNICYCLE_DUTY] * torque,
        .error = smoothed[PARAMETERS + UNICYCLE_RATE] - unicycle_dot(body, smoothed, PARAMETERS),
    };
    return unicycle_watch_step(&learner->watch, &sample, policy->friction_duty, axis->period_s);
}

/* Two things hold for every robot, and a balancing one moves too little to show them: a wheel at
 * its no-load speed takes full duty and gives no torque, and the body's rate causes none either. */
static void state_a_fact(unicycle_axis_learner *learner, const unicycle_axis_control *axis) {
    float regressor[PARAMETERS] = {0.0f};
    float change[UNICYCLE_AXIS_STATES] = {0.0f};
    if (learner->fits / FITS_BETWEEN_FACTS % 2 == 0) {
        regressor[UNICYCLE_RATE] = TUNE(FACTR, 1.0f);
        change[UNICYCLE_ANGLE] = regressor[UNICYCLE_RATE] * axis->period_s *
                                 learner->scales[UNICYCLE_ANGLE] / learner->scales[UNICYCLE_RATE];
    } else {
        regressor[UNICYCLE_DUTY] = TUNE(FACTS, 0.03f);
        regressor[UNICYCLE_SPEED] = regressor[UNICYCLE_DUTY] / UNICYCLE_SPEED_UNIT_OF_NO_LOAD *
                                    sign(row(learner, UNICYCLE_SPEED)[UNICYCLE_DUTY]);
        if (axis->polarity == 0.0f) {
            return;
        }
    }
    (void)unicycle_rls_update(&learner->qlearn.fit, regressor, change);
}

void unicycle_axis_learner_fit(unicycle_axis_learner *learner, const unicycle_axis_control *axis) {
    if (!fits_transitions(learner)) {
        return;
    }
    const unicycle_rls *fit = &learner->qlearn.fit;
    if (learner->fits++ % FITS_BETWEEN_FACTS == 0) {
        state_a_fact(learner, axis);
    } else if (unicycle_critic_fit(&learner->qlearn) == UNICYCLE_OK) {
        const float error = fit->errors[UNICYCLE_RATE];
        const float share =
            unicycle_max(1.0f / (float)learner->fits, 1.0f - fit->config.forgetting);
        learner->misfit += share * (error * error / (1.0f + fit->leverage) - learner->misfit);
        learner->qlearn.change = fit->change;
    }
}

/* The fit must be a pendulum that the motor can move, and the data must pin both down. */
static bool is_supported(const unicycle_axis_learner *learner, float doubt) {
    const unicycle_qlearn *qlearn = &learner->qlearn;
    const float *body = row(learner, UNICYCLE_RATE);
    /* Smoothing makes neighbouring errors alike: this many fits hold one independent sample. */
    const float alike = 2.0f * qlearn->config.smoothing_steps;
    const float noise = alike * learner->misfit / (doubt * doubt);
    return (float)learner->fits > TUNE(MINFITS, 0.9f) * alike / doubt &&
           body[UNICYCLE_ANGLE] > 0.0f &&
           body[UNICYCLE_DUTY] * row(learner, UNICYCLE_SPEED)[UNICYCLE_DUTY] < 0.0f &&
           noise * unicycle_rls_variance(&qlearn->fit, UNICYCLE_DUTY) <
               body[UNICYCLE_DUTY] * body[UNICYCLE_DUTY] &&
           noise * unicycle_rls_variance(&qlearn->fit, UNICYCLE_ANGLE) <
               TUNE(ADOUBT, 25.0f) * body[UNICYCLE_ANGLE] * body[UNICYCLE_ANGLE];
}

/* The weight of `column`, over the duty's, is what the policy's friction or delay has got wrong. */
static float correction(const unicycle_axis_learner *learner, size_t column) {
    const float *body = row(learner, UNICYCLE_RATE);
    return -body[column] / body[UNICYCLE_DUTY];
}

/* Once the policy has taken over a correction, the fit must stop making it. */
static void hand_over(float *weights, size_t column, float amount) {
    weights[column] += amount * weights[UNICYCLE_DUTY];
}

static void publish_friction(unicycle_axis_learner *learner, unicycle_axis_policy *policy) {
    const float polarity = sign(row(learner, UNICYCLE_SPEED)[UNICYCLE_DUTY]);
    const float size = polarity * (policy->friction_duty + correction(learner, DIRECTION));
    const float friction = polarity * unicycle_min(unicycle_max(size, 0.0f), MAX_FRICTION_DUTY);
    for (size_t state = 0; state < UNICYCLE_AXIS_STATES; state++) {
        hand_over(row(learner, state), DIRECTION, friction - policy->friction_duty);
    }
    policy->friction_duty = friction;
}

/* Only the IMU is late. The wheel's speed is looked up to match the duty, whatever the delay. */
static void publish_delay(unicycle_axis_learner *learner, float period_s,
                          unicycle_axis_policy *policy) {
    const float wanted_s = policy->delay_s + period_s * correction(learner, DUTY_CHANGE);
    const float delay_s = unicycle_min(unicycle_max(wanted_s, 0.0f), MAX_DELAY_S);
    hand_over(row(learner, UNICYCLE_RATE), DUTY_CHANGE, (delay_s - policy->delay_s) / period_s);
    policy->delay_s = delay_s;
}

static void publish_fit(unicycle_axis_learner *learner, float period_s,
                        unicycle_axis_policy *policy) {
    for (size_t state = UNICYCLE_RATE; state <= UNICYCLE_SPEED; state++) {
        for (size_t column = 0; column <= UNICYCLE_DUTY; column++) {
            policy->dynamics[state - UNICYCLE_RATE][column] =
                row(learner, state)[column] /
                weight_per_coefficient(learner, period_s, state, column);
        }
    }
    publish_friction(learner, policy);
    publish_delay(learner, period_s, policy);
}

bool unicycle_axis_learner_plan(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, float doubt) {
    unicycle_qlearn *qlearn = &learner->qlearn;
    if (fits_transitions(learner)) {
        if (++learner->plans % PLANS_BETWEEN_POLICIES != 0) {
            learner->unsettled = unicycle_critic_backup(qlearn);
            return false;
        }
        if (!is_supported(learner, doubt) ||
            learner->unsettled > TUNE(SETTLE, 10.0f) * doubt * axis->period_s ||
            unicycle_qlearn_improve(qlearn) != UNICYCLE_OK) {
            return false;
        }
        publish_fit(learner, axis->period_s, policy);
    } else if (learner->adopted == qlearn->policy_updates) {
        return false;
    }
    learner->adopted = qlearn->policy_updates;
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] = qlearn->gain[i] * learner->scales[i];
    }
    return true;
}
