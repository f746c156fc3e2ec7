/* The `axes` layout's learner for one axis: states angle, rate and wheel speed; input duty. */
#ifndef UNICYCLE_AXIS_LEARNER_H
#define UNICYCLE_AXIS_LEARNER_H

#include "axis_fit.h"
#include "study.h"

#define UNICYCLE_AXIS_LEARNER_FLOATS(critic)                                                       \
    UNICYCLE_QLEARN_FLOATS(UNICYCLE_AXIS_STATES, 1, UNICYCLE_AXIS_EXTRAS, critic)

typedef struct unicycle_axis_learner {
    unicycle_axis_fit fit;
    float unsettled; /* the kernel's relative change in the last backup */
    uint32_t turn;
} unicycle_axis_learner;

/* `index` is the axis. The two axes take turns at the critic's work and the actor's. */
void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index, float *storage);

/* Forgets all data, and carries on from `policy`. */
void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy);

/* Returns whether `policy` changed. */
bool unicycle_axis_learner_step(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, unicycle_study *study);

#endif
