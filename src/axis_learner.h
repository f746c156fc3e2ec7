/* The `axes` layout's learner for one axis: states angle, rate and wheel speed; input duty. */
#ifndef UNICYCLE_AXIS_LEARNER_H
#define UNICYCLE_AXIS_LEARNER_H

#include "axis.h"
#include "watch.h"

/* The regressors after z: the wheel's direction, a constant, and the duty's change. They take up
 * friction, the balance point and an error in the delay. */
#define UNICYCLE_AXIS_EXTRAS 3
#define UNICYCLE_AXIS_LEARNER_FLOATS(critic)                                                       \
    UNICYCLE_QLEARN_FLOATS(UNICYCLE_AXIS_STATES, 1, UNICYCLE_AXIS_EXTRAS, critic)

typedef struct unicycle_axis_learner {
    unicycle_qlearn qlearn;
    float scales[UNICYCLE_AXIS_STATES]; /* from SI units to the learner's */
    unicycle_moment before;
    float misfit;    /* mean square error of the smoothed rate change, as the fit predicts it */
    float surprise;  /* the same for single samples */
    float unsettled; /* the relative change of the kernel in the last backup */
    unicycle_watch watch;
    uint32_t fits;
    uint32_t plans;
    uint32_t adopted; /* the last of the temporal-difference critic's policy updates to be used */
} unicycle_axis_learner;

void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_critic critic, uint32_t seed, float *storage);

/* Forgets all data, and carries on from `policy`. */
void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy);

/* Shows it the tick that has just ended, if that is `usable` and no impact. Returns whether so. */
bool unicycle_axis_learner_observe(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis, bool usable);

/* Between lessons, in place of the two steps below: whether the axis has changed. */
bool unicycle_axis_learner_watch(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                 const unicycle_axis_policy *policy);

/* The critic's share of the work: one update of the fit. */
void unicycle_axis_learner_fit(unicycle_axis_learner *learner, const unicycle_axis_control *axis);

/* The actor's share: one Bellman backup, or now and then a new policy, if the relative standard
 * error of the fit is within `doubt`. Returns whether `policy` changed. */
bool unicycle_axis_learner_plan(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, float doubt);

#endif
