/* What a learner is asked to do in one tick, and what comes of it. */
#ifndef UNICYCLE_STUDY_H
#define UNICYCLE_STUDY_H

#include "axis.h"

typedef enum unicycle_task {
    UNICYCLE_TASK_NONE,
    UNICYCLE_TASK_LEARN, /* run the critic and the actor */
    UNICYCLE_TASK_WATCH, /* between lessons: has the robot changed? */
    UNICYCLE_TASK_REVIEW /* disarmed after a fall: run the actor on what the critic has seen */
} unicycle_task;

typedef struct unicycle_study {
    unicycle_task task;
    bool usable;  /* the tick that has just ended; a learner that rejects it clears this */
    bool careful; /* there is a good policy to lose; without one, a rough gain will do */

    unsigned updated; /* the set of axes that got a new policy */
    bool robot_changed;
} unicycle_study;

/* The tuning that the robot's learners share. */
unicycle_qlearn_config unicycle_study_config(const unicycle_config *config);

/* Does the task as the Q-learner would by itself, without a thought for sensors or friction.
 * Returns whether it has a new gain. */
bool unicycle_study_plainly(const unicycle_study *study, unicycle_qlearn *qlearn,
                            const float *state, const float *input, const float *next_state);

#endif
