/* The `axes` layout's learner for one axis, with the temporal-difference critic. */
#ifndef UNICYCLE_AXIS_TEMPORAL_H
#define UNICYCLE_AXIS_TEMPORAL_H

#include "learning_step.h"

#define UNICYCLE_AXIS_TEMPORAL_FLOATS                                                              \
    UNICYCLE_QLEARN_FLOATS(UNICYCLE_AXIS_STATES, 1, 0, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE)

typedef struct unicycle_axis_temporal {
    unicycle_qlearn qlearn;
    float before[UNICYCLE_AXIS_STATES]; /* the scaled states, one tick ago */
} unicycle_axis_temporal;

/* `index` is the axis. */
void unicycle_axis_temporal_init(unicycle_axis_temporal *learner, const unicycle_config *config,
                                 size_t index, float *storage);

/* Forgets all data, and carries on from `policy`. */
void unicycle_axis_temporal_restart(unicycle_axis_temporal *learner,
                                    const unicycle_axis_control *axis,
                                    const unicycle_axis_policy *policy);

/* Returns whether `policy` changed. */
bool unicycle_axis_temporal_step(unicycle_axis_temporal *learner, const unicycle_axis_control *axis,
                                 unicycle_axis_policy *policy, unicycle_learning_step *step);

#endif
