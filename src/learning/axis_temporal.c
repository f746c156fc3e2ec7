#include "axis_temporal.h"

#include "../config/scaling.h"
#include "../config/validate.h"
#include "../qlearn/critic.h"

#include <string.h>

void unicycle_axis_temporal_init(unicycle_axis_temporal *learner, const unicycle_config *config,
                                 size_t index, float *storage) {
    static const float costs[] = {1.0f, 1.0f, 1.0f, UNICYCLE_INPUT_COST};
    unicycle_qlearn_config tuning = unicycle_learning_qlearn_config(config);
    tuning.states = UNICYCLE_AXIS_STATES;
    tuning.costs = costs;
    tuning.seed = unicycle_axis_seed(config, index);
    /* It cannot fail: the controller has checked the period and sized the storage. */
    (void)unicycle_qlearn_init(&learner->qlearn, &tuning, storage, UNICYCLE_AXIS_TEMPORAL_FLOATS);
}

void unicycle_axis_temporal_restart(unicycle_axis_temporal *learner,
                                    const unicycle_axis_control *axis,
                                    const unicycle_axis_policy *policy) {
    unicycle_qlearn_restart(&learner->qlearn, !axis->has_gain);
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        learner->qlearn.gain[i] = policy->gain[i] / axis->scales[i];
    }
}

bool unicycle_axis_temporal_step(unicycle_axis_temporal *learner, const unicycle_axis_control *axis,
                                 unicycle_axis_policy *policy, unicycle_learning_step *step) {
    float after[UNICYCLE_AXIS_STATES];
    for (size_t i = 0; i < UNICYCLE_AXIS_STATES; i++) {
        after[i] = axis->scales[i] * axis->seen.state[i];
    }
    const float duty = unicycle_axis_last_net_duty(axis);
    const bool updated =
        unicycle_learning_step_qlearn(step, &learner->qlearn, learner->before, &duty, after);
    memcpy(learner->before, after, sizeof after);
    for (size_t i = 0; updated && i < UNICYCLE_AXIS_STATES; i++) {
        policy->gain[i] = unicycle_storable(learner->qlearn.gain[i] * axis->scales[i]);
    }
    return updated;
}
