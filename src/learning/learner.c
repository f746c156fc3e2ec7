#include "learner.h"

#include "../qlearn/critic.h"

/* A wheel that speeds up forwards pushes the body backwards, so any gain that stands the robot up
 * shows which way its motor turns. */
static void find_polarity(unicycle_axis_control *axis, float rate_gain) {
    axis->has_gain = rate_gain != 0.0f;
    unicycle_axis_set_polarity(axis, -rate_gain);
}

static void restart_axes(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                         unicycle_policy *policy) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        find_polarity(&axes[i], policy->axes[i].gain[UNICYCLE_RATE]);
        unicycle_axis_learner_restart(&learner->axes[i], &axes[i], &policy->axes[i]);
    }
}

/* Both axes read the same IMUs, and roll tells their delay better. Pitch has more play, and is so
 * quick that it can lock on to a wrong delay: that makes it ring, and the ringing fits that delay.
 */
static void share_delay(unicycle_axis_learner learners[UNICYCLE_AXES], unicycle_policy *policy) {
    const size_t told = learners[UNICYCLE_ROLL].has_corrected ? UNICYCLE_PITCH : UNICYCLE_ROLL;
    unicycle_axis_identification_move_delay(&learners[told].fit, &policy->axes[told],
                                            policy->axes[UNICYCLE_AXES - 1 - told].delay_s);
}

static void step_axes(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                      unicycle_policy *policy, const unicycle_estimate *estimate,
                      unicycle_learning_step *step) {
    (void)estimate;
    for (size_t i = 0; step->task != UNICYCLE_TASK_NONE && i < UNICYCLE_AXES; i++) {
        if (unicycle_axis_learner_step(&learner->axes[i], &axes[i], &policy->axes[i], step)) {
            step->updated |= 1U << i;
            find_polarity(&axes[i], policy->axes[i].gain[UNICYCLE_RATE]);
        }
    }
    if (step->corrected) {
        share_delay(learner->axes, policy);
    }
}

static void act_axes(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                     const unicycle_policy *policy,
                     const unicycle_reference references[UNICYCLE_AXES],
                     const float probe_duty[UNICYCLE_AXES], float duty[UNICYCLE_AXES]) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float signal = unicycle_axis_learner_probe(&learner->axes[i], axes[i].period_s);
        duty[i] = unicycle_axis_feedback(&axes[i], &policy->axes[i], &references[i],
                                         probe_duty[i] * signal);
    }
}

static void restart_temporal(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                             unicycle_policy *policy) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        find_polarity(&axes[i], policy->axes[i].gain[UNICYCLE_RATE]);
        unicycle_axis_temporal_restart(&learner->temporal[i]);
    }
}

static void step_temporal(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                          unicycle_policy *policy, const unicycle_estimate *estimate,
                          unicycle_learning_step *step) {
    (void)estimate;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (unicycle_axis_temporal_step(&learner->temporal[i], &axes[i], &policy->axes[i], step)) {
            step->updated |= 1U << i;
            find_polarity(&axes[i], policy->axes[i].gain[UNICYCLE_RATE]);
        }
    }
}

static void act_temporal(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                         const unicycle_policy *policy,
                         const unicycle_reference references[UNICYCLE_AXES],
                         const float probe_duty[UNICYCLE_AXES], float duty[UNICYCLE_AXES]) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const float signal = *unicycle_qlearn_probe(&learner->temporal[i].qlearn);
        duty[i] = unicycle_axis_feedback(&axes[i], &policy->axes[i], &references[i],
                                         probe_duty[i] * signal);
    }
}

static void start_temporal(unicycle_learner *learner) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_axis_temporal_start_episode(&learner->temporal[i]);
    }
}

static void find_joint_polarities(unicycle_axis_control axes[UNICYCLE_AXES],
                                  const unicycle_policy *policy) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        find_polarity(&axes[i], unicycle_joint_learner_rate_gain(policy, i));
    }
}

static void restart_joint(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                          unicycle_policy *policy) {
    restart_axes(learner, axes, policy);
    unicycle_joint_learner_restart(learner->joint, axes, policy);
    find_joint_polarities(axes, policy);
}

static void step_joint(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                       unicycle_policy *policy, const unicycle_estimate *estimate,
                       unicycle_learning_step *step) {
    if (learner->joint->qlearn.config.critic == UNICYCLE_CRITIC_TRANSITION) {
        step_axes(learner, axes, policy, estimate, step);
    }
    const bool updated = unicycle_joint_learner_step(learner->joint, axes, policy, estimate, step);
    step->updated = updated ? UNICYCLE_BOTH_AXES : 0;
    find_joint_polarities(axes, policy);
}

static void act_joint(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                      const unicycle_policy *policy,
                      const unicycle_reference references[UNICYCLE_AXES],
                      const float probe_duty[UNICYCLE_AXES], float duty[UNICYCLE_AXES]) {
    const float *signal = unicycle_qlearn_probe(&learner->joint->qlearn);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        duty[i] = unicycle_joint_learner_feedback(learner->joint, &axes[i], policy, i,
                                                  &references[i], probe_duty[i] * signal[i]);
    }
}

static void start_joint(unicycle_learner *learner) {
    unicycle_joint_learner_start_episode(learner->joint);
}

static const unicycle_learner_kind axes_kind = {restart_axes, step_axes, act_axes, NULL, false};
static const unicycle_learner_kind temporal_kind = {restart_temporal, step_temporal, act_temporal,
                                                    start_temporal, true};
static const unicycle_learner_kind joint_kind = {restart_joint, step_joint, act_joint, start_joint,
                                                 true};

/* Nothing else names a kind. So if the config is a constant, a link-time optimiser drops the code
 * of those that it does not choose. */
void unicycle_learner_init(unicycle_learner *learner, const unicycle_config *config,
                           float *storage) {
    if (config->layout == UNICYCLE_LAYOUT_PUBLISHED) {
        learner->kind = &joint_kind;
        learner->joint = (void *)storage;
        unicycle_joint_learner_init(learner->joint, config);
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            unicycle_axis_learner_init(&learner->axes[i], config, i);
        }
        learner->fits[UNICYCLE_ROLL] = &learner->joint->qlearn.fit;
        learner->fits[UNICYCLE_PITCH] = &learner->joint->qlearn.fit;
    } else if (config->critic == UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE) {
        learner->kind = &temporal_kind;
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            unicycle_axis_temporal_init(&learner->temporal[i], config, i,
                                        storage + i * UNICYCLE_AXIS_TEMPORAL_FLOATS);
            learner->fits[i] = &learner->temporal[i].qlearn.fit;
        }
    } else {
        learner->kind = &axes_kind;
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            unicycle_axis_learner_init(&learner->axes[i], config, i);
            learner->fits[i] = &learner->axes[i].fit.rls;
        }
    }
}

void unicycle_learner_covariance(const unicycle_learner *learner, float *diagonal, size_t count) {
    const size_t half = count / UNICYCLE_AXES;
    const unicycle_rls *roll = learner->fits[UNICYCLE_ROLL];
    const unicycle_rls *pitch = learner->fits[UNICYCLE_PITCH];
    for (size_t i = 0; i < half; i++) {
        diagonal[i] = unicycle_rls_variance(roll, i);
        diagonal[half + i] = unicycle_rls_variance(pitch, pitch == roll ? half + i : i);
    }
}
