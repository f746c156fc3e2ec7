#include "learning_step.h"

#include "../qlearn/critic.h"
#include "learning_tuning.h"

unicycle_qlearn_config unicycle_learning_qlearn_config(const unicycle_config *config) {
    unicycle_qlearn_config tuning = unicycle_qlearn_config_default();
    tuning.critic = config->critic;
    tuning.forgetting = 1.0f - config->period_s / LESSON_S;
    tuning.delta = FIT_DELTA;
    tuning.smoothing_steps = SMOOTHING_S / config->period_s;
    if (config->critic == UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE) {
        tuning.discount = 1.0f - config->period_s / HORIZON_S;
        /* Only quick motion shows the terms in the square of the duty. */
        tuning.smoothing_steps *= 0.5f;
    }
    tuning.settle_change = CAREFUL_RELATIVE_ERROR * config->period_s / SETTLING_S;
    tuning.settle_steps = (uint32_t)(SETTLING_S / config->period_s);
    tuning.probe_hold_steps = unicycle_probe_hold_ticks(config->period_s);
    tuning.seed = config->seed;
    return tuning;
}

bool unicycle_learning_step_qlearn(unicycle_learning_step *step, unicycle_qlearn *qlearn,
                                   const float *state, const float *input,
                                   const float *next_state) {
    const uint32_t updates = qlearn->policy_updates;
    if (step->task == UNICYCLE_TASK_LEARN && step->usable) {
        (void)unicycle_qlearn_observe(qlearn, state, input, NULL, next_state);
    } else if (step->task == UNICYCLE_TASK_REVIEW && qlearn->steps_since_update > 0 &&
               unicycle_critic_backup(qlearn) < qlearn->config.settle_change) {
        (void)unicycle_qlearn_improve(qlearn);
    }
    step->change += qlearn->change;
    return qlearn->policy_updates != updates;
}
