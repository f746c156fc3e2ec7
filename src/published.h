/* The `published` layout: one learner of ten states, whose inputs are the two duty increments.
 *
 * The states are roll, its rate and the rate's change; the same for pitch; both wheel speeds; and
 * the changes of both currents. */
#ifndef UNICYCLE_PUBLISHED_H
#define UNICYCLE_PUBLISHED_H

#include "axis.h"

#define UNICYCLE_PUBLISHED_FLOATS(critic)                                                          \
    UNICYCLE_QLEARN_FLOATS(UNICYCLE_PUBLISHED_STATES, UNICYCLE_AXES, 0, critic)

typedef struct unicycle_published {
    unicycle_qlearn qlearn;
    float state[UNICYCLE_PUBLISHED_STATES]; /* scaled, and less the reference */
    float duty_before[UNICYCLE_AXES];
    float probe_before[UNICYCLE_AXES];
    float current_before_a[UNICYCLE_AXES];
    uint32_t adopted; /* the last of the learner's policy updates to be used */
} unicycle_published;

void unicycle_published_init(unicycle_published *published, float period_s, unicycle_critic critic,
                             uint32_t seed, float *storage);

/* Forgets all data, and carries on from `policy`. If that has dynamics but no published gain, this
 * designs one, which takes as long as many ticks. */
void unicycle_published_restart(unicycle_published *published,
                                const unicycle_axis_control axes[UNICYCLE_AXES],
                                unicycle_policy *policy);

/* Updates the state, and learns from the tick that has just ended if it is `usable`. */
void unicycle_published_observe(unicycle_published *published,
                                const unicycle_axis_control axes[UNICYCLE_AXES],
                                const unicycle_policy *policy, const unicycle_estimate *estimate,
                                const unicycle_reference references[UNICYCLE_AXES], bool usable);

/* Returns whether the learner had a new gain for `policy`. */
bool unicycle_published_plan(unicycle_published *published, unicycle_policy *policy);

/* The duty that the policy asks for on one axis, with `probe` added. */
float unicycle_published_feedback(unicycle_published *published, const unicycle_axis_control *axis,
                                  const unicycle_policy *policy, size_t index, float probe);

/* The gain from one axis's rate to its own duty. */
float unicycle_published_rate_gain(const unicycle_policy *policy, size_t index);

#endif
