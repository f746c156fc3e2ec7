#include "coach.h"

#define LESSON_S 10.0f
#define FADE_S 1.0f

#define FRUITFUL_S 1.0f
#define PROBE_DOUBLING_S 1.0f

/* A robot that is fighting to stay up needs its motors for that. */
#define STRUGGLING_PROBE 0.1f

#define PATIENCE_S 5.0f
#define MAX_FRESH_FITS 4

#define COST_SMOOTHING_S 0.2f
#define CALM_COST 1.0f
#define WORSE_FACTOR 4.0f
#define TRIAL_S 1.5f

#define QUICK_FALL_S 3.0f
#define QUICK_FALLS_TO_FORGET 3U
#define QUICK_FALLS_TO_START_OVER 6U

void unicycle_coach_restart(unicycle_coach *coach, const unicycle_policy *policy, bool has_gain) {
    coach->good = *policy;
    coach->candidate = *policy;
    coach->good_cost = CALM_COST;
    coach->has_good = has_gain;
    coach->past_good = false;
    coach->past_candidate = false;
    coach->quick_falls = 0;
    unicycle_coach_start_lesson(coach);
}

void unicycle_coach_start_lesson(unicycle_coach *coach) {
    coach->lesson_left_s = LESSON_S + FADE_S;
    coach->fruitless_s = FRUITFUL_S;
    coach->delivered = 0;
    coach->fresh_fits = 0;
    coach->robot_changed = false;
}

void unicycle_coach_start_episode(unicycle_coach *coach) {
    coach->episode_s = 0.0f;
    coach->calm_s = 0.0f;
    coach->cost = 0.0f;
}

/* An axis that delivers nothing may only be stuck in its friction, so it is probed ever harder. */
float unicycle_coach_probe(const unicycle_coach *coach, size_t axis) {
    if (coach->has_good && coach->cost > CALM_COST && coach->lesson_left_s > FADE_S) {
        return STRUGGLING_PROBE;
    }
    const float overdue_s = coach->fruitless_s - FRUITFUL_S - PROBE_DOUBLING_S;
    if (overdue_s > 0.0f && !(coach->delivered >> axis & 1U) && coach->lesson_left_s > FADE_S) {
        return 1.0f + overdue_s / PROBE_DOUBLING_S;
    }
    return unicycle_min(coach->lesson_left_s / FADE_S, 1.0f);
}

bool unicycle_coach_is_fading(const unicycle_coach *coach) {
    return coach->lesson_left_s > 0.0f && coach->lesson_left_s <= FADE_S;
}

void unicycle_coach_note_update(unicycle_coach *coach, unsigned axes) {
    coach->delivered |= axes;
    if (coach->delivered == UNICYCLE_BOTH_AXES && coach->has_good) {
        coach->delivered = 0;
        coach->fruitless_s = 0.0f;
    }
    coach->past_good = true;
    coach->past_candidate = true;
}

void unicycle_coach_note_change(unicycle_coach *coach) {
    coach->robot_changed = true;
}

static unicycle_advice revert(unicycle_coach *coach, unicycle_policy *policy) {
    *policy = coach->good;
    coach->candidate = coach->good;
    coach->past_good = false;
    coach->past_candidate = false;
    coach->calm_s = 0.0f;
    unicycle_coach_start_lesson(coach);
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
static unicycle_advice follow_lesson(unicycle_coach *coach, unicycle_policy *policy,
                                     float period_s) {
    coach->fruitless_s += period_s;
    if (coach->fruitless_s < FRUITFUL_S || coach->lesson_left_s <= FADE_S) {
        coach->lesson_left_s = unicycle_max(coach->lesson_left_s - period_s, 0.0f);
    } else if (coach->fruitless_s > PATIENCE_S) {
        coach->fruitless_s = FRUITFUL_S;
        if (++coach->fresh_fits < MAX_FRESH_FITS) {
            return forget_all(policy, coach->delivered);
        }
        coach->lesson_left_s = FADE_S;
    }
    return UNICYCLE_CARRY_ON;
}

static unicycle_advice pass_trial(unicycle_coach *coach, const unicycle_policy *policy) {
    const bool first = !coach->has_good;
    coach->good = *(first ? policy : &coach->candidate);
    coach->good_cost = coach->cost;
    coach->has_good = true;
    coach->past_good = coach->past_candidate && !first;
    coach->candidate = *policy;
    coach->past_candidate = false;
    coach->calm_s = 0.0f;
    if (!first) {
        return UNICYCLE_CARRY_ON;
    }
    /* The large, nonlinear motion of a fall would outweigh the careful samples that follow. */
    unicycle_coach_start_lesson(coach);
    return UNICYCLE_FORGET;
}

unicycle_advice unicycle_coach_tick(unicycle_coach *coach, unicycle_policy *policy, float period_s,
                                    float cost, bool usable) {
    coach->episode_s = unicycle_min(coach->episode_s + period_s, QUICK_FALL_S);
    coach->cost += period_s / COST_SMOOTHING_S * (cost - coach->cost);
    if (coach->has_good && coach->past_good &&
        coach->cost > WORSE_FACTOR * coach->good_cost + CALM_COST) {
        return revert(coach, policy);
    }
    if (coach->robot_changed) {
        unicycle_coach_start_lesson(coach);
        return UNICYCLE_FORGET;
    }
    coach->calm_s = coach->cost < CALM_COST ? coach->calm_s + period_s : 0.0f;
    if (coach->calm_s >= TRIAL_S) {
        return pass_trial(coach, policy);
    }
    return usable ? follow_lesson(coach, policy, period_s) : UNICYCLE_CARRY_ON;
}

unicycle_advice unicycle_coach_after_fall(unicycle_coach *coach, unicycle_policy *policy) {
    coach->quick_falls = coach->episode_s < QUICK_FALL_S ? coach->quick_falls + 1 : 0;
    if (coach->has_good && coach->past_good) {
        return revert(coach, policy);
    }
    unicycle_coach_start_lesson(coach);
    if (coach->quick_falls == 0) { /* it was knocked over, and its fit has seen that */
        return UNICYCLE_FORGET;
    }
    /* A gain of the wrong sign throws the robot over before a fit can learn anything. */
    if (coach->quick_falls == QUICK_FALLS_TO_START_OVER) {
        *policy = (unicycle_policy){0};
        unicycle_coach_restart(coach, policy, false);
        return UNICYCLE_FORGET;
    }
    coach->has_good = false;
    return coach->quick_falls % QUICK_FALLS_TO_FORGET == 0 ? forget_all(policy, 0)
                                                           : UNICYCLE_CARRY_ON;
}

/* The hand came before the motors gave it away, so the latest policies may have learned from it. */
unicycle_advice unicycle_coach_after_hold(unicycle_coach *coach, unicycle_policy *policy) {
    const bool in_lesson = coach->lesson_left_s > 0.0f || coach->past_good;
    revert(coach, policy);
    if (!in_lesson) {
        coach->lesson_left_s = 0.0f;
    }
    return UNICYCLE_REVERTED;
}
