/* The `axes` layout's learner for one axis, with the model-free critic of qlearn.h. No dynamics
 * reach its samples or its kernel, and it writes none.
 *
 * Roll has three states. Pitch has only the angle and the rate, and its input is the duty less the
 * back-EMF, which leaves the wheel's speed without effect on the body. That speed's mode is too
 * slow for a lesson to find its value, and the position loop damps it. */
#ifndef UNICYCLE_AXIS_TEMPORAL_H
#define UNICYCLE_AXIS_TEMPORAL_H

#include "learning_step.h"

/* The one extra is the direction in which friction acts. */
#define UNICYCLE_AXIS_TEMPORAL_FLOATS                                                              \
    UNICYCLE_QLEARN_FLOATS(UNICYCLE_AXIS_STATES, 1, 1, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE)

typedef struct unicycle_axis_temporal {
    unicycle_qlearn qlearn;
    float fitted_s; /* since the restart */
    /* The last ticks, in the axis's order. Its own net duties will not do, as it guesses those of a
     * stuck wheel from the dynamics. */
    float duties[UNICYCLE_AXIS_MEMORY];
} unicycle_axis_temporal;

/* `index` is the axis. */
void unicycle_axis_temporal_init(unicycle_axis_temporal *learner, const unicycle_config *config,
                                 size_t index, float *storage);

/* Forgets all data. */
void unicycle_axis_temporal_restart(unicycle_axis_temporal *learner);

void unicycle_axis_temporal_start_episode(unicycle_axis_temporal *learner);

/* Call it in every armed tick. Returns whether `policy` changed. */
bool unicycle_axis_temporal_step(unicycle_axis_temporal *learner, const unicycle_axis_control *axis,
                                 unicycle_axis_policy *policy, unicycle_learning_step *step);

#endif
