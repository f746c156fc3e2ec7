/* What a learner is asked to do in one tick, and what comes of it. */
#ifndef UNICYCLE_LEARNING_STEP_H
#define UNICYCLE_LEARNING_STEP_H

#include "../control/axis.h"
#include "learning_tuning.h"

static inline uint32_t unicycle_probe_hold_ticks(float period_s) {
    return (uint32_t)(PROBE_HOLD_S / period_s + 0.5f);
}

static inline uint32_t unicycle_axis_seed(const unicycle_config *config, size_t index) {
    return UNICYCLE_AXES * config->seed + (uint32_t)index;
}

typedef enum unicycle_task {
    UNICYCLE_TASK_NONE,
    UNICYCLE_TASK_LEARN, /* run the critic and the actor */
    UNICYCLE_TASK_REVIEW /* disarmed after a fall: run the actor on what the critic has seen */
} unicycle_task;

typedef struct unicycle_learning_step {
    unicycle_task task;
    bool usable;  /* the tick that has just ended; a learner that rejects it clears this */
    bool careful; /* there is a good policy to lose; without one, a rough gain will do */

    bool corrected;   /* an axis's delay, friction and drive's curve were */
    unsigned updated; /* the set of axes that got a new policy */
    float change;     /* the size of the critic's last change */
} unicycle_learning_step;

/* The robot's tuning, for a Q-learner. */
unicycle_qlearn_config unicycle_learning_qlearn_config(const unicycle_config *config);

/* Does the task as the Q-learner would by itself, without a thought for sensors or friction.
 * Returns whether it has a new gain. */
bool unicycle_learning_step_qlearn(unicycle_learning_step *step, unicycle_qlearn *qlearn,
                                   const float *state, const float *input, const float *next_state);

#endif
