#include "axis_learner.h"

#include "../config/validate.h"
#include "../qlearn/excitation.h"
#include "learning_tuning.h"

/* One job a tick keeps every tick short. */
typedef enum job {
    BACKUP,
    EXTRA_BACKUP, /* only while the kernel is still moving */
    FIT,
    EXTRA_FIT, /* only while the robot falls, or if ticks are long */
    IMPROVE
} job;

/* Pitch runs one slot ahead of roll, so that one axis fits while the other plans. */
static const job schedule[] = {
    BACKUP, FIT, EXTRA_BACKUP, EXTRA_FIT, //
    BACKUP, FIT, EXTRA_BACKUP, EXTRA_FIT, //
    BACKUP, FIT, EXTRA_BACKUP, EXTRA_FIT, //
    BACKUP, FIT, EXTRA_BACKUP, IMPROVE,
};

enum {
    SLOTS = sizeof schedule / sizeof *schedule,
    TICKS_BETWEEN_FITS = 4,
    TICKS_BETWEEN_EXTRA_FITS = 2
};

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index) {
    learner->random = unicycle_probe_seed(unicycle_axis_seed(config, index));
    learner->slot = (uint32_t)index;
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
static bool needs_extra_fits(float period_s, bool careful) {
    return !careful || TICKS_BETWEEN_FITS * period_s > SMOOTHING_S;
}

static bool do_job(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                   unicycle_axis_policy *policy, const unicycle_learning_step *step) {
    learner->slot = (learner->slot + 1) % SLOTS;
    const job next = schedule[learner->slot];
    const bool extra_fits = needs_extra_fits(axis->period_s, step->careful);
    if (next == BACKUP || (next == EXTRA_BACKUP && learner->unsettled > RESTING_CHANGE)) {
        back_up(learner, axis);
    } else if ((next == FIT || (next == EXTRA_FIT && extra_fits)) &&
               step->task == UNICYCLE_TASK_LEARN) {
        const float ticks = extra_fits ? TICKS_BETWEEN_EXTRA_FITS : TICKS_BETWEEN_FITS;
        unicycle_axis_identification_update(&learner->fit, axis, ticks * axis->period_s);
    }
    return next == IMPROVE && improve(learner, axis, policy, step->careful);
}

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
    return do_job(learner, axis, policy, step);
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
