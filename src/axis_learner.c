#include "axis_learner.h"

#include "critic.h"
#include "scaling.h"
#include "validate.h"

#define TICKS_BETWEEN_POLICIES 16U

/* The relative standard error within which a fit may replace the policy. */
#define CAREFUL_DOUBT 0.15f
#define ROUGH_DOUBT 0.5f

/* A kernel that changes by less than the doubt in this time has settled. */
#define SETTLING_S 0.1f

static bool fits_transitions(const unicycle_axis_learner *learner) {
    return learner->fit.qlearn.config.critic == UNICYCLE_CRITIC_TRANSITION;
}

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index, float *storage) {
    static const float costs[] = {1.0f, 1.0f, 1.0f, UNICYCLE_INPUT_COST};
    unicycle_qlearn_config tuning = unicycle_study_config(config);
    tuning.states = UNICYCLE_AXIS_STATES;
    tuning.extras = UNICYCLE_AXIS_EXTRAS;
    tuning.costs = costs;
    tuning.seed = UNICYCLE_AXES * config->seed + (uint32_t)index;
    /* It cannot fail: the controller has checked the period and sized the storage. */
    (void)unicycle_qlearn_init(&learner->fit.qlearn, &tuning, storage,
                               (size_t)UNICYCLE_AXIS_LEARNER_FLOATS(config->critic));
    float *scales = learner->fit.scales;
    scales[UNICYCLE_ANGLE] = 1.0f / UNICYCLE_ANGLE_UNIT_RAD;
    scales[UNICYCLE_RATE] = 1.0f / UNICYCLE_RATE_UNIT_RADPS;
    scales[UNICYCLE_SPEED] =
        1.0f / (UNICYCLE_SPEED_UNIT_OF_NO_LOAD * config->wheels[index].no_load_speed_radps);
    learner->turn = (uint32_t)index;
}

void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    unicycle_qlearn *qlearn = &learner->fit.qlearn;
    unicycle_qlearn_restart(qlearn, !axis->has_gain);
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        qlearn->gain[i] = policy->gain[i] / learner->fit.scales[i];
    }
    if (fits_transitions(learner)) {
        unicycle_axis_fit_seed(&learner->fit, axis->period_s, policy);
    }
    learner->unsettled = 1.0f;
}

/* One Bellman backup, or now and then the actor. Returns whether that set a new gain. */
static bool plan(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                 unicycle_axis_policy *policy, bool careful) {
    if (learner->turn % TICKS_BETWEEN_POLICIES != 0) {
        learner->unsettled = unicycle_axis_fit_backup(&learner->fit, axis);
        return false;
    }
    const float doubt = careful ? CAREFUL_DOUBT : ROUGH_DOUBT;
    if (!unicycle_axis_fit_is_supported(&learner->fit, doubt)) {
        if (careful) { /* the kernel's slowest mode would remember a wild fit for the whole lesson
                        */
            unicycle_critic_reset_kernel(&learner->fit.qlearn);
        }
        return false;
    }
    if (learner->unsettled * SETTLING_S > doubt * axis->period_s ||
        unicycle_qlearn_improve(&learner->fit.qlearn) != UNICYCLE_OK) {
        return false;
    }
    unicycle_axis_fit_publish(&learner->fit, axis->period_s, policy);
    return true;
}

/* The low-pass leaves nothing that a fit every other tick would miss. */
static bool step_transition(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                            unicycle_axis_policy *policy, unicycle_study *study) {
    unicycle_axis_fit *fit = &learner->fit;
    if (study->task != UNICYCLE_TASK_REVIEW) {
        study->usable = unicycle_axis_fit_observe(fit, axis, study->usable);
    }
    if (study->task == UNICYCLE_TASK_WATCH) {
        study->robot_changed |= unicycle_axis_fit_watch(fit, axis, policy);
        return false;
    }
    if (++learner->turn % 2 == 0) {
        return plan(learner, axis, policy, study->careful);
    }
    if (study->task == UNICYCLE_TASK_LEARN) {
        unicycle_axis_fit_update(fit, axis);
    }
    return false;
}

static bool step_temporal(unicycle_axis_fit *fit, const unicycle_axis_control *axis,
                          const unicycle_study *study) {
    float before[UNICYCLE_AXIS_STATES];
    float after[UNICYCLE_AXIS_STATES];
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        before[i] = fit->scales[i] * fit->before.state[i];
        after[i] = fit->scales[i] * axis->seen.state[i];
    }
    const float duty = unicycle_axis_last_net_duty(axis);
    return unicycle_study_plainly(study, &fit->qlearn, before, &duty, after);
}

bool unicycle_axis_learner_step(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, unicycle_study *study) {
    unicycle_axis_fit *fit = &learner->fit;
    const bool updated = study->task != UNICYCLE_TASK_NONE &&
                         (fits_transitions(learner) ? step_transition(learner, axis, policy, study)
                                                    : step_temporal(fit, axis, study));
    fit->before = axis->seen;
    for (size_t i = 0; updated && i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] = unicycle_storable(fit->qlearn.gain[i] * fit->scales[i]);
    }
    return updated;
}
