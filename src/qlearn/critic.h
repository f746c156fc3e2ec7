/* The steps that unicycle_qlearn_observe() takes. */
#ifndef UNICYCLE_CRITIC_H
#define UNICYCLE_CRITIC_H

#include <unicycle/qlearn.h>

/* A kernel this large belongs to a fit that no gain can stabilise. */
#define UNICYCLE_KERNEL_LIMIT 1e12f

/* The next sample goes here: the regressor, then the targets. */
static inline float *unicycle_critic_sample(const unicycle_qlearn *learner) {
    return learner->internal.sample;
}

/* Empties the low-pass. */
void unicycle_critic_flush(unicycle_qlearn *learner);

/* Passes the sample through the low-pass, and updates the fit from its output. */
unicycle_status unicycle_critic_fit(unicycle_qlearn *learner);

/* Sets the kernel to the cost of a single step, where value iteration starts. */
void unicycle_critic_reset_kernel(unicycle_qlearn *learner);

/* Returns P = S_xx - S_xu S_uu^-1 S_ux, or null if S_uu is not positive definite. P and the greedy
 * gain, S_uu^-1 S_ux, stay in the scratch space until the next step. */
float *unicycle_critic_minimise(unicycle_qlearn *learner, const float *kernel);

/* The transition critic's Bellman backup. Returns the kernel's relative change. */
float unicycle_critic_backup(unicycle_qlearn *learner);

/* Makes the temporal-difference critics' sample. */
void unicycle_critic_temporal_sample(unicycle_qlearn *learner, const float *state,
                                     const float *input, const float *next_state);

/* Writes out the kernel that a temporal-difference critic has fitted. */
void unicycle_critic_unpack(const unicycle_qlearn *learner, float *kernel);

/* Forgets all data, but keeps the gain. */
void unicycle_qlearn_restart(unicycle_qlearn *learner, bool value_iteration);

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
