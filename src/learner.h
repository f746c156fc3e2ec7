/* The robot's learner, in whichever layout. */
#ifndef UNICYCLE_LEARNER_H
#define UNICYCLE_LEARNER_H

#include "axis_learner.h"
#include "published.h"

#include <unicycle/controller.h>

#define UNICYCLE_LEARNER_FLOATS(layout, critic)                                                    \
    ((layout) == UNICYCLE_LAYOUT_AXES ? UNICYCLE_AXES * UNICYCLE_AXIS_LEARNER_FLOATS(critic)       \
                                      : UNICYCLE_PUBLISHED_FLOATS(critic))

typedef struct unicycle_learner {
    unicycle_layout layout;
    union {
        unicycle_axis_learner axes[UNICYCLE_AXES];
        unicycle_published published;
    };
} unicycle_learner;

void unicycle_learner_init(unicycle_learner *learner, const unicycle_config *config,
                           float *storage);

/* Forgets all data, and carries on from `policy`. */
void unicycle_learner_restart(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                              unicycle_policy *policy);

/* Does the study's task, and notes the outcome in it. */
void unicycle_learner_step(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                           unicycle_policy *policy, const unicycle_estimate *estimate,
                           unicycle_study *study);

/* Writes the duties that the policy asks for, with a probing signal of the given sizes. */
void unicycle_learner_act(unicycle_learner *learner,
                          const unicycle_axis_control axes[UNICYCLE_AXES],
                          const unicycle_policy *policy,
                          const unicycle_reference references[UNICYCLE_AXES],
                          const float probe_duty[UNICYCLE_AXES], float duty[UNICYCLE_AXES]);

/* The size of the critic's last change. */
float unicycle_learner_change(const unicycle_learner *learner);

void unicycle_learner_covariance(const unicycle_learner *learner,
                                 float diagonal[UNICYCLE_COVARIANCE_COUNT]);

#endif
