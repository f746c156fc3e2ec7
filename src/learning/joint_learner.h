/* The `published` layout: one learner of ten states, whose inputs are the two duty increments.
 *
 * The states are roll, its rate and the rate's change; the same for pitch; both wheel speeds; and
 * the changes of both currents. */
#ifndef UNICYCLE_JOINT_LEARNER_H
#define UNICYCLE_JOINT_LEARNER_H

#include "learning_step.h"

typedef struct unicycle_joint_learner {
    unicycle_qlearn qlearn;
    float state[UNICYCLE_PUBLISHED_STATES]; /* scaled, as predicted for the present */
    float seen[UNICYCLE_PUBLISHED_STATES];  /* and at the instant of the IMU's sample */
    float seen_duty[UNICYCLE_AXES];         /* less friction, in the step up to that instant */
    float rate_radps[UNICYCLE_AXES];        /* as predicted */
    float current_a[UNICYCLE_AXES];
    float added_duty[UNICYCLE_AXES]; /* for the probe and for friction */
    bool has_before;                 /* this episode has had a tick */
    unsigned supported; /* the set of axes whose own fit has given a model since the restart */
    float storage[];
} unicycle_joint_learner;

/* The size of the whole learner. */
#define UNICYCLE_JOINT_LEARNER_FLOATS(critic)                                                      \
    (sizeof(unicycle_joint_learner) / sizeof(float) +                                              \
     (size_t)UNICYCLE_QLEARN_FLOATS(UNICYCLE_PUBLISHED_STATES, UNICYCLE_AXES, 0, critic))

void unicycle_joint_learner_init(unicycle_joint_learner *joint, const unicycle_config *config);

/* Forgets all data, and carries on from `policy`. If that has dynamics but no published gain, this
 * designs one, in a bounded time. */
void unicycle_joint_learner_restart(unicycle_joint_learner *joint,
                                    const unicycle_axis_control axes[UNICYCLE_AXES],
                                    unicycle_policy *policy);

void unicycle_joint_learner_start_episode(unicycle_joint_learner *joint);

/* Updates the state and does the task. With the transition critic, the axes' own learners must have
 * done it first: they guard this one. Returns whether `policy` changed. */
bool unicycle_joint_learner_step(unicycle_joint_learner *joint,
                                 const unicycle_axis_control axes[UNICYCLE_AXES],
                                 unicycle_policy *policy, const unicycle_estimate *estimate,
                                 unicycle_learning_step *step);

/* The duty that the policy asks for on one axis, with `probe` added. */
float unicycle_joint_learner_feedback(unicycle_joint_learner *joint, unicycle_axis_control *axis,
                                      const unicycle_policy *policy, size_t index,
                                      const unicycle_reference *reference, float probe);

/* The gain from one axis's rate to its own duty. */
float unicycle_joint_learner_rate_gain(const unicycle_policy *policy, size_t index);

#endif
