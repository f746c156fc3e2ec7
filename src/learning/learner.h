/* The robot's learner, in whichever layout. */
#ifndef UNICYCLE_LEARNER_H
#define UNICYCLE_LEARNER_H

#include "axis_learner.h"
#include "axis_temporal.h"
#include "joint_learner.h"

#define UNICYCLE_LEARNER_FLOATS(layout, critic)                                                    \
    ((layout) == UNICYCLE_LAYOUT_PUBLISHED    ? UNICYCLE_JOINT_LEARNER_FLOATS(critic)              \
     : (critic) == UNICYCLE_CRITIC_TRANSITION ? 0                                                  \
                                              : UNICYCLE_AXES * UNICYCLE_AXIS_TEMPORAL_FLOATS)

typedef struct unicycle_learner unicycle_learner;

/* What differs with the layout and the critic. */
typedef struct unicycle_learner_kind {
    /* Forgets all data, and carries on from `policy`. */
    void (*restart)(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                    unicycle_policy *policy);

    /* Does the step's task, and notes the outcome in it. */
    void (*step)(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                 unicycle_policy *policy, const unicycle_estimate *estimate,
                 unicycle_learning_step *step);

    /* Writes the duties that the policy asks for, with a probing signal of the given sizes. */
    void (*act)(unicycle_learner *learner, unicycle_axis_control axes[UNICYCLE_AXES],
                const unicycle_policy *policy, const unicycle_reference references[UNICYCLE_AXES],
                const float probe_duty[UNICYCLE_AXES], float duty[UNICYCLE_AXES]);

    /* Forgets the last episode's duties. Null if only the axes remember them. */
    void (*start_episode)(unicycle_learner *learner);
    bool steps_when_idle; /* with UNICYCLE_TASK_NONE, to keep its own record of the past */
} unicycle_learner_kind;

struct unicycle_learner {
    const unicycle_learner_kind *kind;
    const unicycle_rls *fits[UNICYCLE_AXES]; /* the critic of each axis; they may be one */
    union {
        unicycle_axis_learner axes[UNICYCLE_AXES];
        unicycle_axis_temporal temporal[UNICYCLE_AXES];
    };
    unicycle_joint_learner *joint; /* in the storage; `axes` guard it */
};

void unicycle_learner_init(unicycle_learner *learner, const unicycle_config *config,
                           float *storage);

/* The first `count` / 2 variances of each axis's critic. */
void unicycle_learner_covariance(const unicycle_learner *learner, float *diagonal, size_t count);

#endif
