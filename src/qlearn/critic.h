/* The steps that unicycle_qlearn_observe() takes. */
#ifndef UNICYCLE_CRITIC_H
#define UNICYCLE_CRITIC_H

#include <unicycle/qlearn.h>

/* A kernel this large belongs to a fit that no gain can stabilise. */
#define UNICYCLE_KERNEL_LIMIT 1e12f

/* Whether its backups follow the gain in force, as in policy iteration, and not the greedy one. */
static inline bool unicycle_critic_evaluates_gain(const unicycle_qlearn *learner) {
    return learner->config.critic == UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE &&
           !learner->config.value_iteration;
}

/* Empties the low-pass. */
void unicycle_critic_flush(unicycle_qlearn *learner);

/* Passes one step through the low-pass, and updates the fit from its output. */
unicycle_status unicycle_critic_fit(unicycle_qlearn *learner, const float *state,
                                    const float *input, const float *extras,
                                    const float *next_state);

/* Sets the kernel to the cost of a single step, where value iteration starts. */
void unicycle_critic_reset_kernel(unicycle_qlearn *learner);

/* Returns P = S_xx - S_xu S_uu^-1 S_ux, or null if S_uu is not positive definite. P and the greedy
 * gain, S_uu^-1 S_ux, stay in the scratch space until the next step. */
float *unicycle_critic_minimise(unicycle_qlearn *learner);

/* One Bellman backup. Returns the kernel's relative change. */
float unicycle_critic_backup(unicycle_qlearn *learner);

/* The temporal-difference critic's update. `sample` is z, the extras and the change of x. */
unicycle_status unicycle_critic_fit_products(unicycle_qlearn *learner, const float *sample);

/* The change of x' P x in a step, as that critic has fitted it, is a quadratic form in z and the
 * extras. This is an element of its matrix, with `column` at most `row`. P is `value`. */
float unicycle_critic_value_change(const unicycle_qlearn *learner, const float *value, size_t row,
                                   size_t column);

/* That critic knows S_uu least well, and too little of it makes the gain too high. This raises it
 * to the least that the rest of the kernel allows. */
void unicycle_critic_bound_input_block(unicycle_qlearn *learner);

/* Forgets all data, but keeps the gain. */
void unicycle_qlearn_restart(unicycle_qlearn *learner);

/* The probing signal for this step: m values, each from -1 to 1. */
const float *unicycle_qlearn_probe(unicycle_qlearn *learner);

/* The scratch space starts with the greedy gain. */
static inline float *unicycle_critic_greedy_gain(const unicycle_qlearn *learner) {
    return learner->internal.scratch;
}

/* It ends with n + m floats that unicycle_critic_minimise() leaves alone. */
static inline float *unicycle_critic_spare(const unicycle_qlearn *learner) {
    const size_t n = learner->config.states;
    const size_t m = learner->config.inputs;
    return learner->internal.scratch + m * n + m * m + n * n;
}

#endif
