#include "coach.h"

#include "scalar.h"
#include "tune.h"

#define LESSON_S TUNE(LESSON, 12.0f)
#define FADE_S 2.0f
#define COST_SMOOTHING_S 0.2f
#define CALM_COST TUNE(CALM, 1.0f)
#define TRIAL_S 1.5f
#define QUICK_FALL_S 3.0f
#define FRUITFUL_S 1.0f
#define PATIENCE_S 5.0f
#define MAX_FRESH_FITS 4

void unicycle_coach_restart(unicycle_coach *coach, const unicycle_policy *policy, bool has_gain) {
    *coach = (unicycle_coach){.has_good = has_gain, .good_cost = CALM_COST};
    coach->good = *policy;
    coach->candidate = *policy;
    unicycle_coach_start_lesson(coach);
}

void unicycle_coach_start_lesson(unicycle_coach *coach) {
    coach->lesson_left_s = LESSON_S + FADE_S;
    coach->fruitless_s = FRUITFUL_S;
    coach->fresh_fits = 0;
}

float unicycle_coach_probe(const unicycle_coach *coach) {
    return unicycle_min(coach->lesson_left_s / FADE_S, 1.0f);
}

/* A robot that cannot stand has nothing to lose by a rough gain. */
float unicycle_coach_doubt(const unicycle_coach *coach) {
    return coach->has_good ? TUNE(STRICT, 0.15f) : TUNE(LOOSE, 0.3f);
}

void unicycle_coach_note_update(unicycle_coach *coach, unsigned axes) {
    coach->delivered |= axes;
    if (coach->delivered == UNICYCLE_BOTH_AXES) {
        coach->delivered = 0;
        coach->fruitless_s = 0.0f;
    }
    coach->changed = true;
    coach->candidate_changed = true;
}

static unicycle_advice revert(unicycle_coach *coach, unicycle_policy *policy) {
    *policy = coach->good;
    coach->candidate = coach->good;
    coach->changed = false;
    coach->candidate_changed = false;
    coach->calm_s = 0.0f;
    unicycle_coach_start_lesson(coach);
    return UNICYCLE_REVERTED;
}

/* A lesson counts only the time in which the learner keeps delivering. If it does not, its fit is
 * poisoned; if a fresh one does no better, there is nothing to learn. */
static unicycle_advice follow_lesson(unicycle_coach *coach, float period_s) {
    coach->fruitless_s += period_s;
    if (coach->fruitless_s < FRUITFUL_S || coach->lesson_left_s <= FADE_S) {
        coach->lesson_left_s = unicycle_max(coach->lesson_left_s - period_s, 0.0f);
    } else if (coach->fruitless_s > PATIENCE_S) {
        coach->fruitless_s = FRUITFUL_S;
        if (++coach->fresh_fits < MAX_FRESH_FITS) {
            return UNICYCLE_FORGET;
        }
        coach->lesson_left_s = FADE_S;
    }
    return UNICYCLE_CARRY_ON;
}

static unicycle_advice pass_trial(unicycle_coach *coach, const unicycle_policy *policy) {
    const bool first = !coach->has_good;
    coach->good = first ? *policy : coach->candidate;
    coach->good_cost = coach->cost;
    coach->has_good = true;
    coach->changed = coach->candidate_changed && !first;
    coach->candidate = *policy;
    coach->candidate_changed = false;
    coach->calm_s = 0.0f;
    /* A fall's large, nonlinear motion would outweigh the careful samples that follow. */
    return first ? UNICYCLE_FORGET : UNICYCLE_CARRY_ON;
}

unicycle_advice unicycle_coach_tick(unicycle_coach *coach, unicycle_policy *policy, float period_s,
                                    float cost, bool learned) {
    coach->episode_s += period_s;
    coach->cost += period_s / COST_SMOOTHING_S * (cost - coach->cost);
    if (coach->has_good && coach->changed && coach->cost > 4.0f * coach->good_cost + CALM_COST) {
        return revert(coach, policy);
    }
    coach->calm_s = coach->cost < CALM_COST ? coach->calm_s + period_s : 0.0f;
    if (coach->calm_s >= TRIAL_S) {
        return pass_trial(coach, policy);
    }
    return learned ? follow_lesson(coach, period_s) : UNICYCLE_CARRY_ON;
}

static void end_episode(unicycle_coach *coach) {
    coach->episode_s = 0.0f;
    coach->calm_s = 0.0f;
    coach->cost = 0.0f;
}

unicycle_advice unicycle_coach_after_fall(unicycle_coach *coach, unicycle_policy *policy) {
    coach->quick_falls = coach->episode_s < QUICK_FALL_S ? coach->quick_falls + 1 : 0;
    end_episode(coach);
    if (coach->has_good && coach->changed) {
        return revert(coach, policy);
    }
    unicycle_coach_start_lesson(coach);
    if (coach->quick_falls > 0) {
        coach->has_good = false;
    }
    if (coach->quick_falls >= 3) {
        coach->quick_falls = 1;
        return UNICYCLE_FORGET;
    }
    return UNICYCLE_CARRY_ON;
}

unicycle_advice unicycle_coach_after_hold(unicycle_coach *coach, unicycle_policy *policy) {
    const float lesson_left_s = coach->lesson_left_s;
    end_episode(coach);
    revert(coach, policy);
    if (lesson_left_s <= 0.0f) {
        coach->lesson_left_s = 0.0f;
    }
    return UNICYCLE_REVERTED;
}
