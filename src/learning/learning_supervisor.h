/* Decides when to probe and learn, and when to go back to a good policy. */
#ifndef UNICYCLE_LEARNING_SUPERVISOR_H
#define UNICYCLE_LEARNING_SUPERVISOR_H

#include "../control/axis.h"

typedef enum unicycle_advice {
    UNICYCLE_CARRY_ON,
    UNICYCLE_REVERTED, /* the policy is the last good one again; restart the learner from it */
    UNICYCLE_FORGET    /* the policy stays, but the data behind it must go; restart the learner */
} unicycle_advice;

typedef struct unicycle_learning_supervisor {
    float lesson_left_s;  /* probing goes on while this is positive */
    float since_update_s; /* since the learner last delivered a policy for every axis */
    unsigned delivered;   /* the set of axes that have had one since */
    unsigned fresh_fits;  /* in this lesson, for want of a new policy */

    float episode_s;
    unsigned quick_falls;  /* in a row */
    unsigned lesson_falls; /* since a lesson came to its end, or the robot first stood */
    float calm_s;
    float cost;      /* smoothed */
    float good_cost; /* the same, as it was under the good policy */

    bool robot_changed; /* and the learner has not been told to forget yet */
    bool has_good;
    bool past_good;            /* the policy has been replaced since the good one */
    bool past_candidate;       /* and since the candidate */
    unicycle_policy good;      /* it stood calmly, and the robot went on doing so */
    unicycle_policy candidate; /* the next good one, if the calm lasts */
} unicycle_learning_supervisor;

/* Starts a lesson. A policy with a gain counts as good until it fails. */
void unicycle_learning_supervisor_restart(unicycle_learning_supervisor *supervisor,
                                          const unicycle_policy *policy, bool has_gain);

void unicycle_learning_supervisor_start_lesson(unicycle_learning_supervisor *supervisor);
void unicycle_learning_supervisor_start_episode(unicycle_learning_supervisor *supervisor);

/* Whether there is a policy to lose: a good one, or one that has kept the robot up for a while. */
bool unicycle_learning_supervisor_is_careful(const unicycle_learning_supervisor *supervisor);

/* The strength of the probing signal: at most 1, and 0 between lessons. */
float unicycle_learning_supervisor_probe(const unicycle_learning_supervisor *supervisor);
bool unicycle_learning_supervisor_is_fading(const unicycle_learning_supervisor *supervisor);

/* Tells it that the learner has replaced the policy of a set of axes. */
void unicycle_learning_supervisor_note_update(unicycle_learning_supervisor *supervisor,
                                              unsigned axes);

/* Tells it that the robot no longer fits its policy. The next step starts a lesson. */
void unicycle_learning_supervisor_note_change(unicycle_learning_supervisor *supervisor);

/* Judges `stride_s` of armed time by its `cost`. The lesson advances only if that is `usable`. */
unicycle_advice unicycle_learning_supervisor_step(unicycle_learning_supervisor *supervisor,
                                                  unicycle_policy *policy, float stride_s,
                                                  float cost, bool usable);

/* Judges an episode that ended in a fall, or in someone's hands. */
unicycle_advice unicycle_learning_supervisor_after_fall(unicycle_learning_supervisor *supervisor,
                                                        unicycle_policy *policy);
unicycle_advice unicycle_learning_supervisor_after_hold(unicycle_learning_supervisor *supervisor,
                                                        unicycle_policy *policy);

#endif
