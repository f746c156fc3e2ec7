#include "axis_learner.h"

#include "excitation.h"
#include "validate.h"

#define TICKS_BETWEEN_POLICIES 16U

/* The relative standard error within which a fit may replace the policy. */
#define CAREFUL_DOUBT 0.15f
#define ROUGH_DOUBT 0.5f

/* A kernel that changes by less than the doubt in this time has settled. */
#define SETTLING_S 0.1f

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index) {
    learner->random = unicycle_probe_seed(unicycle_axis_seed(config, index));
    learner->turn = (uint32_t)index;
}

void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    unicycle_axis_fit_start(&learner->fit, learner->storage, axis, policy);
    unicycle_axis_kernel_reset(&learner->kernel);
    learner->unsettled = 1.0f;
}

/* One Bellman backup, or now and then the actor. Returns whether that set a new gain. */
static bool plan(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                 unicycle_axis_policy *policy, bool careful) {
    if (learner->turn % TICKS_BETWEEN_POLICIES != 0) {
        vec3 next[UNICYCLE_AXIS_SIZE];
        unicycle_axis_fit_model(&learner->fit, axis, next);
        learner->unsettled = unicycle_axis_kernel_backup(&learner->kernel, next);
        return false;
    }
    const float doubt = careful ? CAREFUL_DOUBT : ROUGH_DOUBT;
    if (!unicycle_axis_fit_is_supported(&learner->fit, axis->period_s, doubt)) {
        /* The kernel's slowest mode would remember a wild fit for the whole lesson. */
        if (careful) {
            unicycle_axis_kernel_reset(&learner->kernel);
        }
        return false;
    }
    if (learner->unsettled * SETTLING_S > doubt * axis->period_s ||
        !unicycle_axis_kernel_is_definite(&learner->kernel)) {
        return false;
    }
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] =
            unicycle_storable(unicycle_axis_kernel_gain(&learner->kernel, i) * axis->scales[i]);
    }
    unicycle_axis_fit_publish(&learner->fit, axis, policy);
    return true;
}

/* The low-pass leaves nothing that a fit every other tick would miss. */
static bool do_task(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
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

bool unicycle_axis_learner_step(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, unicycle_study *study) {
    const bool updated = study->task != UNICYCLE_TASK_NONE && do_task(learner, axis, policy, study);
    learner->fit.before = axis->seen;
    study->change += learner->fit.change;
    return updated;
}

float unicycle_axis_learner_probe(unicycle_axis_learner *learner, float period_s) {
    if (learner->probe_ticks_left == 0) {
        learner->probe_ticks_left = unicycle_probe_hold_ticks(period_s);
        learner->probe = copysignf(1.0f, unicycle_probe_draw(&learner->random));
    }
    learner->probe_ticks_left--;
    return learner->probe;
}
