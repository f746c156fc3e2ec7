#include "axis_temporal.h"

#include "../config/scaling.h"
#include "../config/validate.h"
#include "../qlearn/critic.h"

#include <string.h>

void unicycle_axis_temporal_init(unicycle_axis_temporal *learner, const unicycle_config *config,
                                 size_t index, float *storage) {
    static const float costs[] = {1.0f, 1.0f, 1.0f, UNICYCLE_INPUT_COST};
    unicycle_qlearn_config tuning = unicycle_learning_qlearn_config(config);
    tuning.states = index == UNICYCLE_ROLL ? UNICYCLE_AXIS_STATES : UNICYCLE_AXIS_STATES - 1;
    tuning.extras = 1;
    tuning.costs = costs + (UNICYCLE_AXIS_STATES - tuning.states);
    tuning.seed = unicycle_axis_seed(config, index);
    /* It cannot fail: the controller has checked the period and sized the storage. */
    (void)unicycle_qlearn_init(&learner->qlearn, &tuning, storage, UNICYCLE_AXIS_TEMPORAL_FLOATS);
}

static bool has_speed(const unicycle_qlearn *qlearn) {
    return qlearn->config.states > UNICYCLE_SPEED;
}

void unicycle_axis_temporal_restart(unicycle_axis_temporal *learner) {
    unicycle_qlearn_restart(&learner->qlearn);
    learner->fitted_s = 0.0f;
}

void unicycle_axis_temporal_start_episode(unicycle_axis_temporal *learner) {
    memset(learner->duties, 0, sizeof learner->duties);
}

/* The sum of `past` over the step from one IMU sample's instant to the next's. */
static float over_step(const unicycle_axis_control *axis, const float *past) {
    const float from = axis->seen.age_ticks;
    const float to = axis->seen_before.age_ticks + 1.0f;
    float sum = 0.0f;
    for (unsigned age = (unsigned)from; (float)age < to; age++) {
        const float share = unicycle_min((float)age + 1.0f, to) - unicycle_max((float)age, from);
        sum += share * past[(axis->newest - age) % UNICYCLE_AXIS_MEMORY];
    }
    return sum;
}

/* Such a step may last more or less than a tick, and the states act for as long. */
static void fit(unicycle_axis_temporal *learner, const unicycle_axis_control *axis,
                const unicycle_axis_policy *policy) {
    const float ticks = unicycle_axis_seen_ticks(axis);
    float state[UNICYCLE_AXIS_STATES];
    float next[UNICYCLE_AXIS_STATES];
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        const float before = axis->seen_before.state[i];
        const float origin = i == UNICYCLE_ANGLE ? policy->balance_rad : 0.0f;
        state[i] = axis->scales[i] * ticks * (before - origin);
        next[i] = state[i] + axis->scales[i] * (axis->seen.state[i] - before);
    }
    float duty = over_step(axis, learner->duties);
    const float speed_radps =
        0.5f * (axis->seen_before.state[UNICYCLE_SPEED] + axis->seen.state[UNICYCLE_SPEED]);
    if (!has_speed(&learner->qlearn)) {
        duty -= ticks * unicycle_axis_idle_duty(axis, speed_radps);
    }
    const float friction = -FRICTION_UNIT_DUTY * ticks * unicycle_sign(speed_radps);
    if (unicycle_critic_fit(&learner->qlearn, state, &duty, &friction, next) == UNICYCLE_OK) {
        learner->fitted_s += axis->period_s;
    }
}

/* Friction acts as a duty does, so its terms in the Q-function are a multiple of the duty's. Those
 * with the rate are the best known. */
static float friction_duty(const unicycle_qlearn *qlearn, const float *value, float polarity) {
    const size_t duty = qlearn->config.states;
    const float ratio = unicycle_critic_value_change(qlearn, value, duty + 1, UNICYCLE_RATE) /
                        unicycle_critic_value_change(qlearn, value, duty, UNICYCLE_RATE);
    const float size = unicycle_max(polarity * FRICTION_UNIT_DUTY * ratio, 0.0f);
    return polarity * unicycle_min(size, MAX_FRICTION_DUTY);
}

/* The gain is for the present state, which only a policy with dynamics predicts. Each tick of duty
 * that the IMU has yet to show has already done 1 - R / S_uu of what the gain asks for. */
static float share_for_delay(const unicycle_qlearn *qlearn, const unicycle_axis_control *axis,
                             const unicycle_axis_policy *policy) {
    const size_t size = qlearn->config.states + 1;
    const float done = 1.0f - UNICYCLE_INPUT_COST / qlearn->kernel[size * size - 1];
    return unicycle_has_dynamics(policy) ? 1.0f : 1.0f / (1.0f + axis->seen.age_ticks * done);
}

/* The greedy gain, in SI units. Returns false unless it pushes against a fall. */
static bool find_gain(const unicycle_qlearn *qlearn, const unicycle_axis_control *axis,
                      const unicycle_axis_policy *policy, float gain[UNICYCLE_AXIS_STATES]) {
    const float *greedy = unicycle_critic_greedy_gain(qlearn);
    const float share = share_for_delay(qlearn, axis, policy);
    for (size_t i = 0; i < qlearn->config.states; i++) {
        gain[i] = unicycle_storable(share * greedy[i] * axis->scales[i]);
    }
    /* A reaction wheel only slows down if the gain on its speed outweighs the back-EMF. */
    const float back_emf = -unicycle_axis_idle_duty(axis, 1.0f);
    if (!has_speed(qlearn)) {
        gain[UNICYCLE_SPEED] = back_emf;
    } else if (axis->polarity * (gain[UNICYCLE_SPEED] - MAX_BACK_EMF * back_emf) > 0.0f) {
        gain[UNICYCLE_SPEED] = MAX_BACK_EMF * back_emf;
    }
    return axis->polarity * gain[UNICYCLE_ANGLE] < 0.0f &&
           axis->polarity * gain[UNICYCLE_RATE] < 0.0f;
}

/* The actor. Returns whether it set a new gain. With no good policy to lose, a kernel need not be
 * definite: an early one seldom is, and yet its gain keeps the robot up for more data. */
static bool improve(unicycle_axis_temporal *learner, const unicycle_axis_control *axis,
                    unicycle_axis_policy *policy, bool careful) {
    unicycle_qlearn *qlearn = &learner->qlearn;
    const float relative_error = careful ? CAREFUL_RELATIVE_ERROR : 1.0f;
    const float settling_s = SETTLING_S / relative_error;
    if (learner->fitted_s * relative_error * relative_error < ROUGH_FIT_S ||
        qlearn->change * settling_s > axis->period_s ||
        (careful && unicycle_qlearn_improve(qlearn) != UNICYCLE_OK)) {
        return false;
    }
    const float *value = unicycle_critic_minimise(qlearn);
    float gain[UNICYCLE_AXIS_STATES] = {0.0f};
    if (value == NULL || !find_gain(qlearn, axis, policy, gain)) {
        return false;
    }
    /* The kernel jitters with each sample, so the policy follows its mean. */
    const float share = axis->has_gain ? axis->period_s / settling_s : 1.0f;
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] += share * (gain[i] - policy->gain[i]);
    }
    if (careful) {
        policy->friction_duty +=
            share * (friction_duty(qlearn, value, axis->polarity) - policy->friction_duty);
    }
    return true;
}

bool unicycle_axis_temporal_step(unicycle_axis_temporal *learner, const unicycle_axis_control *axis,
                                 unicycle_axis_policy *policy, unicycle_learning_step *step) {
    /* Friction takes up whatever duty a stuck wheel is given. */
    learner->duties[axis->newest] = unicycle_axis_is_stuck(axis) ? 0.0f : axis->duty;
    if (step->task == UNICYCLE_TASK_NONE) {
        return false;
    }
    if (step->task == UNICYCLE_TASK_LEARN && step->usable) {
        fit(learner, axis, policy);
    }
    learner->qlearn.change = unicycle_critic_backup(&learner->qlearn);
    step->change += learner->qlearn.change;
    return improve(learner, axis, policy, step->careful);
}
