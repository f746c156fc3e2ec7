#include "learning_supervisor.h"

#include "learning_tuning.h"

void unicycle_learning_supervisor_restart(unicycle_learning_supervisor *supervisor,
                                          const unicycle_policy *policy, bool has_gain) {
    supervisor->good = *policy;
    supervisor->candidate = *policy;
    supervisor->good_cost = CALM_COST;
    supervisor->has_good = has_gain;
    supervisor->past_good = false;
    supervisor->past_candidate = false;
    supervisor->quick_falls = 0;
    supervisor->lesson_falls = 0;
    unicycle_learning_supervisor_start_lesson(supervisor);
}

void unicycle_learning_supervisor_start_lesson(unicycle_learning_supervisor *supervisor) {
    supervisor->lesson_left_s = LESSON_S + FADE_S;
    supervisor->since_update_s = RECENT_UPDATE_S;
    supervisor->delivered = 0;
    supervisor->fresh_fits = 0;
    supervisor->robot_changed = false;
}

void unicycle_learning_supervisor_start_episode(unicycle_learning_supervisor *supervisor) {
    supervisor->episode_s = 0.0f;
    supervisor->calm_s = 0.0f;
    supervisor->cost = CALM_COST; /* until it has shown better */
}

bool unicycle_learning_supervisor_is_careful(const unicycle_learning_supervisor *supervisor) {
    return supervisor->has_good || supervisor->episode_s >= QUICK_FALL_S;
}

/* With a policy to lose, the probe takes only the room that balancing leaves. */
float unicycle_learning_supervisor_probe(const unicycle_learning_supervisor *supervisor) {
    const float room = unicycle_learning_supervisor_is_careful(supervisor)
                           ? 1.0f - supervisor->cost / CALM_COST
                           : 1.0f;
    return unicycle_max(room, STRUGGLING_PROBE) *
           unicycle_min(supervisor->lesson_left_s / FADE_S, 1.0f);
}

bool unicycle_learning_supervisor_is_fading(const unicycle_learning_supervisor *supervisor) {
    return supervisor->lesson_left_s > 0.0f && supervisor->lesson_left_s <= FADE_S;
}

void unicycle_learning_supervisor_note_update(unicycle_learning_supervisor *supervisor,
                                              unsigned axes) {
    supervisor->delivered |= axes;
    if (supervisor->delivered == UNICYCLE_BOTH_AXES && supervisor->has_good) {
        supervisor->delivered = 0;
        supervisor->since_update_s = 0.0f;
    }
    supervisor->past_good = true;
    supervisor->past_candidate = true;
}

void unicycle_learning_supervisor_note_change(unicycle_learning_supervisor *supervisor) {
    supervisor->robot_changed = true;
}

static unicycle_advice revert(unicycle_learning_supervisor *supervisor, unicycle_policy *policy) {
    *policy = supervisor->good;
    supervisor->candidate = supervisor->good;
    supervisor->past_good = false;
    supervisor->past_candidate = false;
    supervisor->calm_s = 0.0f;
    unicycle_learning_supervisor_start_lesson(supervisor);
    return UNICYCLE_REVERTED;
}

/* The delay and the friction shape the samples, so wrong ones would poison the next fit too. */
static unicycle_advice forget_all(unicycle_policy *policy, unsigned sound_axes) {
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        if (!(sound_axes >> i & 1U)) {
            policy->axes[i].delay_s *= 0.5f;
            policy->axes[i].friction_duty *= 0.5f;
        }
    }
    return UNICYCLE_FORGET;
}

/* A lesson counts only the time in which the robot has stood and the learner delivers. If not, its
 * fit is poisoned; if fresh ones do no better, there is nothing to learn. */
static unicycle_advice follow_lesson(unicycle_learning_supervisor *supervisor,
                                     unicycle_policy *policy, float stride_s) {
    supervisor->since_update_s += stride_s;
    if (supervisor->since_update_s < RECENT_UPDATE_S || supervisor->lesson_left_s <= FADE_S) {
        supervisor->lesson_left_s = unicycle_max(supervisor->lesson_left_s - stride_s, 0.0f);
    } else if (supervisor->since_update_s > PATIENCE_S) {
        supervisor->since_update_s = RECENT_UPDATE_S;
        if (++supervisor->fresh_fits < MAX_FRESH_FITS) {
            return forget_all(policy, supervisor->delivered);
        }
        supervisor->lesson_left_s = FADE_S;
    }
    return UNICYCLE_CARRY_ON;
}

static unicycle_advice pass_trial(unicycle_learning_supervisor *supervisor,
                                  const unicycle_policy *policy) {
    const bool first = !supervisor->has_good;
    supervisor->good = *(first ? policy : &supervisor->candidate);
    supervisor->good_cost = supervisor->cost;
    supervisor->has_good = true;
    supervisor->past_good = supervisor->past_candidate && !first;
    supervisor->candidate = *policy;
    supervisor->past_candidate = false;
    supervisor->calm_s = 0.0f;
    if (!first) {
        return UNICYCLE_CARRY_ON;
    }
    supervisor->lesson_falls = 0;
    /* The large, nonlinear motion of a fall would outweigh the careful samples that follow. */
    unicycle_learning_supervisor_start_lesson(supervisor);
    return UNICYCLE_FORGET;
}

unicycle_advice unicycle_learning_supervisor_step(unicycle_learning_supervisor *supervisor,
                                                  unicycle_policy *policy, float stride_s,
                                                  float cost, bool usable) {
    supervisor->episode_s = unicycle_min(supervisor->episode_s + stride_s, QUICK_FALL_S);
    supervisor->cost += stride_s / COST_SMOOTHING_S * (cost - supervisor->cost);
    if (supervisor->has_good && supervisor->past_good &&
        supervisor->cost > WORSE_FACTOR * supervisor->good_cost + CALM_COST) {
        return revert(supervisor, policy);
    }
    if (supervisor->robot_changed) {
        unicycle_learning_supervisor_start_lesson(supervisor);
        return UNICYCLE_FORGET;
    }
    supervisor->calm_s = supervisor->cost < CALM_COST ? supervisor->calm_s + stride_s : 0.0f;
    if (supervisor->calm_s >= TRIAL_S) {
        return pass_trial(supervisor, policy);
    }
    return usable && supervisor->lesson_left_s > 0.0f ? follow_lesson(supervisor, policy, stride_s)
                                                      : UNICYCLE_CARRY_ON;
}

unicycle_advice unicycle_learning_supervisor_after_fall(unicycle_learning_supervisor *supervisor,
                                                        unicycle_policy *policy) {
    const bool quick = supervisor->episode_s < QUICK_FALL_S;
    supervisor->quick_falls = quick ? supervisor->quick_falls + 1 : 0;
    /* A slowly unstable policy can pass its trial. It shows in that no lesson gets to its end. */
    supervisor->lesson_falls = supervisor->lesson_left_s > 0.0f ? supervisor->lesson_falls + 1 : 0;
    const bool trusted = supervisor->lesson_falls < FALLS_TO_FORGET;
    if (trusted && supervisor->has_good && supervisor->past_good) {
        return revert(supervisor, policy);
    }
    unicycle_learning_supervisor_start_lesson(supervisor);
    if (trusted && !quick) { /* it was knocked over, and its fit has seen that */
        return UNICYCLE_FORGET;
    }
    /* A gain of the wrong sign throws the robot over before a fit can learn anything. */
    if (supervisor->quick_falls >= 2 * FALLS_TO_FORGET) {
        *policy = (unicycle_policy){0};
        unicycle_learning_supervisor_restart(supervisor, policy, false);
        return UNICYCLE_FORGET;
    }
    supervisor->has_good = false;
    return supervisor->quick_falls == FALLS_TO_FORGET ? forget_all(policy, 0) : UNICYCLE_CARRY_ON;
}

/* The hand came before the motors gave it away, so the latest policies may have learned from it. */
unicycle_advice unicycle_learning_supervisor_after_hold(unicycle_learning_supervisor *supervisor,
                                                        unicycle_policy *policy) {
    const bool in_lesson = supervisor->lesson_left_s > 0.0f || supervisor->past_good;
    revert(supervisor, policy);
    if (!in_lesson) {
        supervisor->lesson_left_s = 0.0f;
    }
    return UNICYCLE_REVERTED;
}
