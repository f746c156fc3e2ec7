#include "joint_learner.h"

#include "../config/scaling.h"
#include "../config/validate.h"
#include "../control/friction.h"
#include "../math/scalar.h"
#include "../qlearn/critic.h"

#include <string.h>
#include <unicycle/lqr.h>

enum {
    STATES = UNICYCLE_PUBLISHED_STATES,
    SIZE = STATES + UNICYCLE_AXES
};

/* Where one axis's states and input are in z. */
typedef struct places {
    size_t angle, rate, rate_change, speed, current_change, input;
} places;

/* The changes are scaled per second, so that the cost does not depend on the tick. */
#define ACCELERATION_UNIT_RADPS2 100.0f
#define DUTY_SLEW_UNIT_PER_S 20.0f
#define CURRENT_SLEW_UNIT_APS 200.0f

static places places_of(size_t axis) {
    return (places){3 * axis, 3 * axis + 1, 3 * axis + 2, 6 + axis, 8 + axis, STATES + axis};
}

static float speed_unit(const unicycle_axis_control *axis) {
    return UNICYCLE_SPEED_UNIT_OF_NO_LOAD * axis->wheel.no_load_speed_radps;
}

void unicycle_joint_learner_init(unicycle_joint_learner *joint, const unicycle_config *config) {
    memset(joint, 0, sizeof *joint);
    unicycle_qlearn_config tuning = unicycle_learning_qlearn_config(config);
    tuning.states = STATES;
    tuning.inputs = UNICYCLE_AXES;
    tuning.delta = config->critic == UNICYCLE_CRITIC_TRANSITION ? JOINT_DELTA : FIT_DELTA;
    /* It cannot fail: the controller has checked the period and sized the storage. */
    (void)unicycle_qlearn_init(
        &joint->qlearn, &tuning, joint->storage,
        (size_t)UNICYCLE_QLEARN_FLOATS(STATES, UNICYCLE_AXES, 0, config->critic));
}

/* Writes one axis's dynamics as changes of the published states in a tick. The duty is no state,
 * but the rate's change reveals it, and with it the wheel's acceleration. */
static void seed_axis(float (*change)[SIZE], const unicycle_axis_control *axis,
                      const unicycle_axis_policy *policy, places at) {
    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    const float period = axis->period_s;
    const float ratio = wheel[UNICYCLE_DUTY] / body[UNICYCLE_DUTY];
    const float per_speed = period / speed_unit(axis);
    const float push = DUTY_SLEW_UNIT_PER_S * period;

    change[at.speed][at.angle] = per_speed * UNICYCLE_ANGLE_UNIT_RAD *
                                 (wheel[UNICYCLE_ANGLE] - ratio * body[UNICYCLE_ANGLE]);
    change[at.speed][at.rate_change] = per_speed * ratio * ACCELERATION_UNIT_RADPS2;
    change[at.speed][at.input] = per_speed * wheel[UNICYCLE_DUTY] * push;
    change[at.rate_change][at.rate] = period * body[UNICYCLE_ANGLE] * UNICYCLE_RATE_UNIT_RADPS;
    change[at.rate_change][at.input] = body[UNICYCLE_DUTY] * push;
    for (size_t i = 0; i < SIZE; i++) {
        change[at.rate_change][i] += body[UNICYCLE_SPEED] * speed_unit(axis) * change[at.speed][i];
        change[at.rate_change][i] /= ACCELERATION_UNIT_RADPS2;
        change[at.rate][i] = period * ACCELERATION_UNIT_RADPS2 / UNICYCLE_RATE_UNIT_RADPS *
                             (change[at.rate_change][i] + (i == at.rate_change ? 1.0f : 0.0f));
    }
    change[at.angle][at.rate] = period * UNICYCLE_RATE_UNIT_RADPS / UNICYCLE_ANGLE_UNIT_RAD;
    change[at.current_change][at.current_change] = -1.0f;
}

static void seed(unicycle_qlearn *qlearn, const unicycle_axis_control axes[UNICYCLE_AXES],
                 const unicycle_policy *policy) {
    memset(qlearn->fit.weights, 0, STATES * SIZE * sizeof(float));
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        seed_axis((float(*)[SIZE])qlearn->fit.weights, &axes[i], &policy->axes[i], places_of(i));
    }
}

static void publish(const unicycle_joint_learner *joint, unicycle_policy *policy) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        for (size_t i = 0; i < STATES; i++) {
            policy->published_gain[axis][i] =
                unicycle_storable(joint->qlearn.gain[axis * STATES + i]);
        }
    }
}

/* Solves the Riccati equation of one seeded axis, and puts the value into the kernel. The current's
 * change affects nothing, so its cost is its value already. */
static bool solve_axis(unicycle_qlearn *qlearn, places at) {
    enum {
        N = 4
    };
    const size_t place[N] = {at.angle, at.rate, at.rate_change, at.speed};
    const float *costs = qlearn->config.costs;
    float a[N * N];
    float b[N];
    float state_cost[N * N] = {0};
    for (size_t i = 0; i < N; i++) {
        const float *change = qlearn->fit.weights + place[i] * SIZE;
        for (size_t j = 0; j < N; j++) {
            a[i * N + j] = change[place[j]] + (i == j ? 1.0f : 0.0f);
        }
        b[i] = change[at.input];
        state_cost[i * N + i] = costs[place[i]];
    }
    const unicycle_lqr_problem problem = {{N, 1, a, b}, state_cost, &costs[at.input]};
    float gain[N];
    float value[N * N];
    float work[UNICYCLE_LQR_FLOATS(N, 1)];
    if (unicycle_lqr_solve(&problem, gain, value, work, sizeof work / sizeof *work) !=
        UNICYCLE_OK) {
        return false;
    }
    for (size_t i = 0; i < N * N; i++) {
        qlearn->kernel[place[i / N] * SIZE + place[i % N]] = value[i];
    }
    return true;
}

/* Backups alone would take thousands of steps, and outlast a watchdog. From the value, one gives
 * the whole kernel. */
static bool design(unicycle_joint_learner *joint, unicycle_policy *policy) {
    unicycle_qlearn *qlearn = &joint->qlearn;
    if (!solve_axis(qlearn, places_of(UNICYCLE_ROLL)) ||
        !solve_axis(qlearn, places_of(UNICYCLE_PITCH))) {
        return false;
    }
    (void)unicycle_critic_backup(qlearn);
    if (unicycle_qlearn_improve(qlearn) != UNICYCLE_OK) {
        return false;
    }
    publish(joint, policy);
    return true;
}

void unicycle_joint_learner_restart(unicycle_joint_learner *joint,
                                    const unicycle_axis_control axes[UNICYCLE_AXES],
                                    unicycle_policy *policy) {
    unicycle_qlearn *qlearn = &joint->qlearn;
    const bool has_gain = unicycle_joint_learner_rate_gain(policy, UNICYCLE_ROLL) != 0.0f;
    joint->supported = 0;
    unicycle_qlearn_restart(qlearn);
    memcpy(qlearn->gain, policy->published_gain, sizeof policy->published_gain);
    if (qlearn->config.critic == UNICYCLE_CRITIC_TRANSITION &&
        policy->axes[UNICYCLE_ROLL].dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] != 0.0f &&
        policy->axes[UNICYCLE_PITCH].dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] != 0.0f) {
        seed(qlearn, axes, policy);
        const bool usable = has_gain ? unicycle_all_finite(qlearn->fit.weights, STATES * SIZE)
                                     : design(joint, policy);
        if (!usable) {
            unicycle_qlearn_restart(qlearn);
        }
    }
}

void unicycle_joint_learner_start_episode(unicycle_joint_learner *joint) {
    memset(joint->added_duty, 0, sizeof joint->added_duty);
    joint->has_before = false;
}

/* Writes one axis's part of the published state. */
static void put_axis(float *state, places at, const unicycle_axis_control *axis,
                     const float *motion, float rate_change_radps, float current_change_a) {
    state[at.angle] = motion[UNICYCLE_ANGLE] / UNICYCLE_ANGLE_UNIT_RAD;
    state[at.rate] = motion[UNICYCLE_RATE] / UNICYCLE_RATE_UNIT_RADPS;
    state[at.rate_change] = rate_change_radps / (ACCELERATION_UNIT_RADPS2 * axis->period_s);
    state[at.speed] = motion[UNICYCLE_SPEED] / speed_unit(axis);
    state[at.current_change] = current_change_a / (CURRENT_SLEW_UNIT_APS * axis->period_s);
}

/* Updates `joint->state`, and writes the state and the inputs as of the IMU's sample. */
static void observe(unicycle_joint_learner *joint, const unicycle_axis_control axes[UNICYCLE_AXES],
                    const unicycle_policy *policy, const unicycle_estimate *estimate,
                    float seen[STATES], float increments[UNICYCLE_AXES]) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_axis_control *axis = &axes[i];
        const places at = places_of(i);
        if (!joint->has_before) {
            joint->rate_radps[i] = axis->now[UNICYCLE_RATE];
            joint->current_a[i] = estimate->current_a[i];
        }
        const float current_change_a = estimate->current_a[i] - joint->current_a[i];
        const float duty = unicycle_axis_seen_duty(axis);
        put_axis(joint->state, at, axis, axis->now, axis->now[UNICYCLE_RATE] - joint->rate_radps[i],
                 current_change_a);
        put_axis(seen, at, axis, axis->seen.state, estimate->rate_change_radps[i],
                 current_change_a);
        seen[at.angle] -= policy->axes[i].balance_rad / UNICYCLE_ANGLE_UNIT_RAD;
        increments[i] = (duty - joint->seen_duty[i]) / (DUTY_SLEW_UNIT_PER_S * axis->period_s);
        joint->rate_radps[i] = axis->now[UNICYCLE_RATE];
        joint->current_a[i] = estimate->current_a[i];
        joint->seen_duty[i] = duty;
    }
    joint->has_before = true;
}

/* A fall is over long before it could tell 120 weights apart. So until the robot stands, the
 * backups run on the few that the axes' fits have found. Returns whether there is a new gain. */
static bool search(unicycle_qlearn *qlearn, const unicycle_axis_control axes[UNICYCLE_AXES],
                   const unicycle_policy *policy, const unicycle_learning_step *step) {
    if (step->updated != 0) {
        seed(qlearn, axes, policy);
    }
    return unicycle_critic_backup(qlearn) < CAREFUL_RELATIVE_ERROR &&
           unicycle_qlearn_improve(qlearn) == UNICYCLE_OK;
}

bool unicycle_joint_learner_step(unicycle_joint_learner *joint,
                                 const unicycle_axis_control axes[UNICYCLE_AXES],
                                 unicycle_policy *policy, const unicycle_estimate *estimate,
                                 unicycle_learning_step *step) {
    unicycle_qlearn *qlearn = &joint->qlearn;
    float seen[STATES];
    float increments[UNICYCLE_AXES];
    observe(joint, axes, policy, estimate, seen, increments);
    joint->supported |= step->updated;
    const bool guarded = qlearn->config.critic == UNICYCLE_CRITIC_TRANSITION;
    const bool supported = !guarded || joint->supported == UNICYCLE_BOTH_AXES;
    bool updated = false;
    if (step->careful || !guarded) {
        updated =
            unicycle_learning_step_qlearn(step, qlearn, joint->seen, increments, seen) && supported;
    } else if (supported && step->task != UNICYCLE_TASK_NONE) {
        updated = search(qlearn, axes, policy, step);
    }
    memcpy(joint->seen, seen, sizeof seen);
    if (updated) {
        publish(joint, policy);
    }
    return updated;
}

float unicycle_joint_learner_feedback(unicycle_joint_learner *joint, unicycle_axis_control *axis,
                                      const unicycle_policy *policy, size_t index,
                                      const unicycle_reference *reference, float probe) {
    const places at = places_of(index);
    const float *gain = policy->published_gain[index];
    const float increment =
        gain[at.angle] * reference->state[UNICYCLE_ANGLE] / UNICYCLE_ANGLE_UNIT_RAD +
        gain[at.rate] * reference->state[UNICYCLE_RATE] / UNICYCLE_RATE_UNIT_RADPS +
        gain[at.speed] * reference->state[UNICYCLE_SPEED] / speed_unit(axis) -
        unicycle_dot(gain, joint->state, STATES);
    /* Without a gain, nothing would take back what the duty drifts by. */
    const float before = axis->has_gain ? axis->duty - joint->added_duty[index] : 0.0f;
    const float duty = before + DUTY_SLEW_UNIT_PER_S * axis->period_s * increment;
    axis->probe_duty = probe;
    joint->added_duty[index] =
        probe + unicycle_friction_duty(axis, &policy->axes[index], duty + probe);
    return duty + joint->added_duty[index];
}

float unicycle_joint_learner_rate_gain(const unicycle_policy *policy, size_t index) {
    return policy->published_gain[index][places_of(index).rate];
}
