/* Decides when to probe and learn, and when to go back to a good policy. */
#ifndef UNICYCLE_COACH_H
#define UNICYCLE_COACH_H

#include "../control/axis.h"

typedef enum unicycle_advice {
    UNICYCLE_CARRY_ON,
    UNICYCLE_REVERTED, /* the policy is the last good one again; restart the learner from it */
    UNICYCLE_FORGET    /* the policy stays, but the data behind it must go; restart the learner */
} unicycle_advice;

typedef struct unicycle_coach {
    float lesson_left_s; /* probing goes on while this is positive */
    float fruitless_s;   /* since the learner last delivered a policy for every axis */
    unsigned delivered;  /* the set of axes that have had one since */
    unsigned fresh_fits; /* in this lesson, for want of fruit */

    float episode_s;
    unsigned quick_falls; /* in a row */
    float calm_s;
    float cost;      /* smoothed */
    float good_cost; /* the same, as it was under the good policy */

    bool robot_changed; /* and the learner has not been told to forget yet */
    bool has_good;
    bool past_good;            /* the policy has been replaced since the good one */
    bool past_candidate;       /* and since the candidate */
    unicycle_policy good;      /* it stood calmly, and the robot went on doing so */
    unicycle_policy candidate; /* the next good one, if the calm lasts */
} unicycle_coach;

/* Starts a lesson. A policy with a gain counts as good until it fails. */
void unicycle_coach_restart(unicycle_coach *coach, const unicycle_policy *policy, bool has_gain);

void unicycle_coach_start_lesson(unicycle_coach *coach);
void unicycle_coach_start_episode(unicycle_coach *coach);

/* The strength of an axis's probing signal: 1 as a rule, and 0 between lessons. */
float unicycle_coach_probe(const unicycle_coach *coach, size_t axis);
bool unicycle_coach_is_fading(const unicycle_coach *coach);

/* Tells it that the learner has replaced the policy of a set of axes. */
void unicycle_coach_note_update(unicycle_coach *coach, unsigned axes);

/* Tells it that the robot no longer fits its policy. The next tick starts a lesson. */
void unicycle_coach_note_change(unicycle_coach *coach);

/* Judges an armed tick by its `cost`. The lesson advances only on ticks that are `usable`. */
unicycle_advice unicycle_coach_tick(unicycle_coach *coach, unicycle_policy *policy, float period_s,
                                    float cost, bool usable);

/* Judges an episode that ended in a fall, or in someone's hands. */
unicycle_advice unicycle_coach_after_fall(unicycle_coach *coach, unicycle_policy *policy);
unicycle_advice unicycle_coach_after_hold(unicycle_coach *coach, unicycle_policy *policy);

#endif
