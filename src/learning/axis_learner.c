#include "axis_learner.h"

#include "../config/scaling.h"
#include "../config/settings_table.h"
#include "../config/validate.h"
#include "../qlearn/excitation.h"
#include "learning_tuning.h"

/* One job a tick keeps every tick short. */
typedef enum job {
    REST,
    BACKUP,
    EXTRA_BACKUP, /* only while the kernel is still moving */
    FIT,
    REGULARISE,
    ASSESS,
    CORRECT, /* the delay, the friction and the drive's curve */
    IMPROVE
} job;

/* Pitch runs one slot ahead of roll, so a long job has short ones on either side. */
static const job schedule[] = {
    BACKUP,       FIT, REST,         EXTRA_BACKUP, //
    EXTRA_BACKUP, FIT, REST,         REGULARISE,   //
    BACKUP,       FIT, EXTRA_BACKUP, ASSESS,       //
    EXTRA_BACKUP, FIT, CORRECT,      IMPROVE,
};

enum {
    SLOTS = sizeof schedule / sizeof *schedule,
    SLOTS_PER_FIT = 4,
    UNHURRIED_TICKS_PER_FIT = 6, /* both axes pause in the ticks beyond the slots */
    BACKUPS_AT_ONCE = 2          /* from one model, which takes a while to form */
};

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index) {
    learner->random = unicycle_probe_seed(unicycle_axis_seed(config, index));
    learner->slot = (uint8_t)index;
    /* With long ticks, a pause would let the fits miss a step of the probe. */
    learner->may_pause = UNHURRIED_TICKS_PER_FIT * config->period_s < PROBE_HOLD_S;
}

void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy) {
    unicycle_axis_identification_start(&learner->fit, learner->storage, axis, policy);
    /* A fresh kernel would replace the gain on the wheel's speed with one that is far too weak. */
    if (!axis->has_gain) {
        unicycle_axis_riccati_reset(&learner->kernel);
    }
    learner->is_supported = false;
    learner->unsettled = 1.0f;
    learner->has_corrected = false;
}

static void back_up(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                    const unicycle_axis_policy *policy) {
    vec3 next[UNICYCLE_AXIS_SIZE];
    unicycle_axis_identification_model(&learner->fit, axis, next);
    next[UNICYCLE_DUTY] = vec3_scale(unicycle_duty_unit(policy->stiffness), next[UNICYCLE_DUTY]);
    for (size_t i = 0; i < BACKUPS_AT_ONCE; i++) {
        learner->unsettled = unicycle_axis_riccati_backup(&learner->kernel, next);
    }
}

/* The actor. Returns whether it set a new gain. */
static bool improve(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                    unicycle_axis_policy *policy, bool careful) {
    const float relative_error = careful ? CAREFUL_RELATIVE_ERROR : 1.0f;
    learner->is_supported =
        unicycle_axis_identification_is_supported(&learner->fit, axis, relative_error);
    if (!learner->is_supported ||
        learner->unsettled * SETTLING_S > relative_error * axis->period_s ||
        !unicycle_axis_riccati_is_definite(&learner->kernel)) {
        return false;
    }
    const float duty_unit = unicycle_duty_unit(policy->stiffness);
    const vec3 gain = vec3_scale(duty_unit, vec3_load(learner->kernel.gain));
    if (!unicycle_axis_identification_is_held_up_by(&learner->fit, gain)) {
        return false;
    }
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] = unicycle_storable(duty_unit * learner->kernel.gain[i] * axis->scales[i]);
    }
    unicycle_axis_identification_publish(&learner->fit, axis, policy);
    return true;
}

static void correct(unicycle_axis_learner *learner, unicycle_axis_policy *policy,
                    unicycle_learning_step *step) {
    if (unicycle_axis_identification_correct(&learner->fit, policy)) {
        learner->has_corrected = true;
        step->corrected = true;
    }
}

/* Returns whether it set a new gain. After a fall, only the jobs that need no samples go on. */
static bool do_job(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                   unicycle_axis_policy *policy, unicycle_learning_step *step) {
    unicycle_axis_identification *fit = &learner->fit;
    /* A robot that has no policy to lose is about to fall. */
    const unsigned ticks_per_fit =
        step->careful && learner->may_pause ? UNHURRIED_TICKS_PER_FIT : SLOTS_PER_FIT;
    learner->beat = (uint8_t)((learner->beat + 1U) % ticks_per_fit);
    if (learner->beat >= SLOTS_PER_FIT) {
        return false;
    }
    learner->slot = (uint8_t)((learner->slot + 1U) % SLOTS);
    const job next = schedule[learner->slot];
    const bool sampling = step->task == UNICYCLE_TASK_LEARN;
    if (next == BACKUP || (next == EXTRA_BACKUP && learner->unsettled > RESTING_CHANGE)) {
        /* The kernel's slowest mode would remember a wild fit for the whole lesson. */
        if (learner->is_supported || !step->careful) {
            back_up(learner, axis, policy);
        }
    } else if (sampling && next == FIT) {
        unicycle_axis_identification_update(fit, (float)ticks_per_fit * axis->period_s);
    } else if (sampling && next == REGULARISE && learner->has_corrected) {
        unicycle_axis_identification_regularise(fit, policy);
    } else if (next == ASSESS) {
        unicycle_axis_identification_assess(fit);
    } else if (sampling && next == CORRECT) {
        correct(learner, policy, step);
    }
    return next == IMPROVE && improve(learner, axis, policy, step->careful);
}

/* The fit sees nothing of a drive that does not move its wheel, so it has to start from a curve
 * that does. Too much of one only makes the robot chatter, and too little lets it fall. */
static void guess_curve(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                        unicycle_axis_policy *policy) {
    if (learner->has_corrected) {
        return;
    }
    const bool stalled = fabsf(axis->missing_counts) > STALL_COUNTS;
    if (axis->wheel.drive == UNICYCLE_DRIVE_COAST && policy->bend == 0.0f &&
        (stalled || !axis->has_gain)) {
        policy->bend = USUAL_BEND;
        if (learner->fit.fitted_s > 0.0f) { /* they were in the terms of a straight curve */
            unicycle_axis_identification_start(&learner->fit, learner->storage, axis, policy);
        }
    }
    if (unicycle_axis_is_stuck(axis) &&
        (stalled || axis->saturated || fabsf(axis->effect) > MAX_FRICTION_DUTY)) {
        const float growth = FIRST_PROBE_DUTY * axis->period_s / PROBE_GROWTH_S;
        policy->dead_band_duty =
            unicycle_min(policy->dead_band_duty + growth, UNICYCLE_MAX_DEAD_BAND_DUTY);
    }
}

bool unicycle_axis_learner_step(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, unicycle_learning_step *step) {
    if (step->task == UNICYCLE_TASK_LEARN) {
        guess_curve(learner, axis, policy);
        step->usable =
            unicycle_axis_identification_observe(&learner->fit, axis, policy, step->usable);
    }
    const bool updated = do_job(learner, axis, policy, step);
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
