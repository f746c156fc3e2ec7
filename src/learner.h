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
    size_t turn; /* the axis whose fit is updated in this tick; the other one plans */
    union {
        unicycle_axis_learner axes[UNICYCLE_AXES];
        unicycle_published published;
    };
} unicycle_learner;

void unicycle_learner_init(unicycle_learner *learner,
                           const unicycle_axis_control axes[UNICYCLE_AXES],
                           const unicycle_config *config, float *storage);

/* Forgets all data, and carries on from `policy`. */
void unicycle_learner_restart(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                              unicycle_policy *policy);

/* Plans on what has been fitted. Returns the set of axes whose policy changed. */
unsigned unicycle_learner_plan(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                               unicycle_policy *policy, float doubt);

/* This tick's probing signal for each axis, from -1 to 1. */
void unicycle_learner_probe(unicycle_learner *learner, float signs[UNICYCLE_AXES]);

/* The size of the critic's last change. */
float unicycle_learner_change(const unicycle_learner *learner);

void unicycle_learner_covariance(const unicycle_learner *learner,
                                 float diagonal[UNICYCLE_COVARIANCE_COUNT]);

#endif
