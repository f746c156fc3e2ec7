/* The `axes` layout's learner for one axis, with the transition critic: states angle, rate and
 * wheel speed; input duty. */
#ifndef UNICYCLE_AXIS_LEARNER_H
#define UNICYCLE_AXIS_LEARNER_H

#include "axis_identification.h"
#include "learning_step.h"

typedef struct unicycle_axis_learner {
    uint8_t slot; /* of the schedule */
    uint8_t beat; /* tells the ticks that work from those that pause; the same for both axes */
    bool may_pause;
    uint32_t random;
    uint32_t probe_ticks_left;
    bool has_corrected; /* the policy, since the restart */
    bool is_supported;  /* the fit, when the actor last ran */
    float probe;
    float unsettled; /* the kernel's relative change in the last backup */
    unicycle_axis_identification fit;
    unicycle_axis_riccati kernel;
    float storage[UNICYCLE_AXIS_IDENTIFICATION_FLOATS];
} unicycle_axis_learner;

/* `index` is the axis. The two axes take turns at the critic's work and the actor's. Call it on
 * zeroed memory, and unicycle_axis_learner_restart() next. */
void unicycle_axis_learner_init(unicycle_axis_learner *learner, const unicycle_config *config,
                                size_t index);

/* Forgets all data, and carries on from `policy`. An axis that has a gain keeps its kernel. */
void unicycle_axis_learner_restart(unicycle_axis_learner *learner,
                                   const unicycle_axis_control *axis,
                                   const unicycle_axis_policy *policy);

/* Returns whether `policy` changed. */
bool unicycle_axis_learner_step(unicycle_axis_learner *learner, const unicycle_axis_control *axis,
                                unicycle_axis_policy *policy, unicycle_learning_step *step);

/* The probing signal for this tick: 1 or -1, because two levels carry the most power. */
float unicycle_axis_learner_probe(unicycle_axis_learner *learner, float period_s);

#endif
