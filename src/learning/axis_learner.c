#include "axis_learner.h"

#include "../config/validate.h"
#include "../qlearn/excitation.h"

#define TICKS_BETWEEN_POLICIES 16U

/* The relative standard error within which a fit may replace the policy. */
#define CAREFUL_RELATIVE_ERROR 0.15f
#define ROUGH_RELATIVE_ERROR 0.5f

/* A kernel that changes by less than the relative error in this time has settled. */
#define SETTLING_S 0.1f

/* A kernel that changes by less than this in a backup needs only half as many. */
#define RESTING_CHANGE 5e-4f

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index) {
    learner->random = unicycle_probe_seed(unicycle_axis_seed(config, index));
    learner->turn = (uint32_t)index;
}

void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    unicycle_axis_identification_start(&learner->fit, learner->storage, axis, policy);
    unicycle_axis_riccati_reset(&learner->kernel);
    learner->unsettled = 1.0f;
}

static void back_up(unicycle_axis_learner *learner, const unicycle_axis_control *axis) {
    vec3 next[UNICYCLE_AXIS_SIZE];
    unicycle_axis_identification_model(&learner->fit, axis, next);
    learner->unsettled = unicycle_axis_riccati_backup(&learner->kernel, next);
}

/* The actor. Returns whether it set a new gain. */
static bool improve(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                    unicycle_axis_policy *policy, bool careful) {
    const float relative_error = careful ? CAREFUL_RELATIVE_ERROR : ROUGH_RELATIVE_ERROR;
    if (!unicycle_axis_identification_is_supported(&learner->fit, relative_error)) {
        /* The kernel's slowest mode would remember a wild fit for the whole lesson. */
        if (careful) {
            unicycle_axis_riccati_reset(&learner->kernel);
        }
        return false;
    }
    if (learner->unsettled * SETTLING_S > relative_error * axis->period_s ||
        !unicycle_axis_riccati_is_definite(&learner->kernel)) {
        return false;
    }
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] = unicycle_storable(learner->kernel.gain[i] * axis->scales[i]);
    }
    unicycle_axis_identification_publish(&learner->fit, axis, policy);
    return true;
}

/* The low-pass leaves little that one update in each of its time constants would miss. A robot
 * that is still falling cannot spare even that. */
static uint32_t ticks_between_fits(float period_s, bool careful) {
    return careful && 4.0f * period_s <= UNICYCLE_SMOOTHING_S ? 4 : 2;
}

/* Even turns are for backups, and odd ones for the actor or the fit. */
static bool do_task(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                    unicycle_axis_policy *policy, unicycle_learning_step *step) {
    unicycle_axis_identification *fit = &learner->fit;
    if (step->task != UNICYCLE_TASK_REVIEW) {
        step->usable =
            unicycle_axis_identification_observe(fit, axis, &learner->before, step->usable);
    }
    if (step->task == UNICYCLE_TASK_DETECT_CHANGE) {
        step->robot_changed |= unicycle_axis_identification_has_changed(fit, axis, policy);
        return false;
    }
    const uint32_t turn = ++learner->turn % TICKS_BETWEEN_POLICIES;
    if (turn % 2 == 0) {
        if (turn % 4 == 0 || learner->unsettled > RESTING_CHANGE) {
            back_up(learner, axis);
        }
        return false;
    }
    if (turn == TICKS_BETWEEN_POLICIES - 1) {
        return improve(learner, axis, policy, step->careful);
    }
    const uint32_t ticks = ticks_between_fits(axis->period_s, step->careful);
    if (turn % ticks == 1 && step->task == UNICYCLE_TASK_LEARN) {
        unicycle_axis_identification_update(fit, axis, (float)ticks * axis->period_s);
    }
    return false;
}

bool unicycle_axis_learner_step(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, unicycle_learning_step *step) {
    const bool updated = step->task != UNICYCLE_TASK_NONE && do_task(learner, axis, policy, step);
    learner->before = axis->seen;
    step->change += learner->fit.change;
    return updated;
}

float unicycle_axis_learner_probe(unicycle_axis_learner *learner, float period_s) {
    if (learner->probe_ticks_left == 0) {
        learner->probe_ticks_left = unicycle_probe_hold_ticks(period_s);
        learner->probe = unicycle_probe_draw(&learner->random) < 0.0f ? -1.0f : 1.0f;
    }
    learner->probe_ticks_left--;
    return learner->probe;
}
