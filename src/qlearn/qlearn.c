/* The actor, the probing signal and the rule that joins the actor to the critic. */
#include <unicycle/qlearn.h>

#include "../math/matrix.h"
#include "../math/positive.h"
#include "../math/scalar.h"
#include "critic.h"
#include "excitation.h"

#include <string.h>

static bool fits_transitions(const unicycle_qlearn_config *config) {
    return config->critic == UNICYCLE_CRITIC_TRANSITION;
}

static bool is_valid(const unicycle_qlearn_config *config) {
    const size_t most = UNICYCLE_QLEARN_MAX_SIZE;
    if (config->states < 1 || config->states > most || config->inputs < 1 ||
        config->inputs > most || config->extras > most ||
        config->states + config->inputs + config->extras > most) {
        return false;
    }
    for (size_t i = 0; config->costs && i < config->states + config->inputs; i++) {
        if (!unicycle_is_positive(config->costs[i])) {
            return false;
        }
    }
    return (unsigned)config->critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE &&
           unicycle_is_positive(config->discount) && config->discount <= 1.0f &&
           unicycle_within(config->smoothing_steps, 0.0f, 1e6f) &&
           unicycle_is_positive(config->settle_change) && config->settle_steps >= 1 &&
           config->probe_hold_steps >= 1;
}

unicycle_qlearn_config unicycle_qlearn_config_default(void) {
    return (unicycle_qlearn_config){
        .states = 1,
        .inputs = 1,
        .critic = UNICYCLE_CRITIC_TRANSITION,
        .value_iteration = true,
        .discount = 1.0f,
        .forgetting = 1.0f,
        .delta = 1e-6f,
        .settle_change = 1e-3f,
        .settle_steps = 5,
        .probe_hold_steps = 1,
        .seed = 1,
    };
}

unicycle_status unicycle_qlearn_init(unicycle_qlearn *learner, const unicycle_qlearn_config *config,
                                     float *storage, size_t floats) {
    if (learner == NULL || config == NULL || !is_valid(config)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t n = config->states;
    const size_t m = config->inputs;
    const size_t size = n + m;
    const size_t needed = UNICYCLE_QLEARN_FLOATS(n, m, config->extras, config->critic);
    if (storage == NULL || floats < needed) {
        return UNICYCLE_ERROR_MEMORY;
    }
    unicycle_rls_config fit = unicycle_rls_config_default();
    const size_t signals = size + config->extras;
    fit.parameters = fits_transitions(config) ? signals : UNICYCLE_QLEARN_PAIRS_(signals) + 1;
    fit.outputs = fits_transitions(config) ? n : UNICYCLE_QLEARN_PAIRS_(n);
    fit.forgetting = config->forgetting;
    fit.delta = config->delta;
    const size_t fit_floats = UNICYCLE_RLS_COMPACT_(fit.parameters, fit.outputs);
    const unicycle_status status = unicycle_rls_init(&learner->fit, &fit, storage, fit_floats);
    if (status != UNICYCLE_OK) {
        return status;
    }

    float *costs = storage + fit_floats;
    memset(costs, 0, (needed - fit_floats) * sizeof *costs);
    for (size_t i = 0; i < size; i++) {
        costs[i] = config->costs ? config->costs[i] : 1.0f;
    }
    learner->config = *config;
    learner->config.costs = costs;
    learner->gain = costs + size;
    learner->kernel = learner->gain + m * n;
    learner->change = 0.0f;
    learner->policy_updates = 0;
    learner->steps_since_update = 0;
    learner->internal.sample = learner->kernel + size * size;
    learner->internal.smoothed = learner->internal.sample + signals + n;
    learner->internal.probe = learner->internal.smoothed + 2 * (signals + n);
    learner->internal.scratch = learner->internal.probe + m;
    learner->internal.products = unicycle_critic_spare(learner) + size;
    learner->internal.random = unicycle_probe_seed(config->seed);
    learner->internal.probe_steps_left = 0;
    learner->internal.settled_steps = 0;
    unicycle_critic_reset_kernel(learner);
    return UNICYCLE_OK;
}

void unicycle_qlearn_restart(unicycle_qlearn *learner) {
    const unicycle_rls_config *fit = &learner->fit.config;
    memset(learner->fit.weights, 0, fit->parameters * fit->outputs * sizeof(float));
    unicycle_rls_reset_covariance(&learner->fit);
    unicycle_critic_reset_kernel(learner);
    unicycle_critic_flush(learner);
    learner->policy_updates = 0;
    learner->steps_since_update = 0;
    learner->internal.settled_steps = 0;
}

const float *unicycle_qlearn_probe(unicycle_qlearn *learner) {
    if (learner->internal.probe_steps_left == 0) {
        learner->internal.probe_steps_left = learner->config.probe_hold_steps;
        for (size_t i = 0; i < learner->config.inputs; i++) {
            const float uniform = unicycle_probe_draw(&learner->internal.random);
            /* Two levels carry the most power, but their square is constant and would hide the
             * diagonal of S_uu from a critic that fits squares, unless a low-pass blurs them. */
            const bool two_levels =
                fits_transitions(&learner->config) || learner->config.smoothing_steps >= 1.0f;
            learner->internal.probe[i] = two_levels ? copysignf(1.0f, uniform) : uniform;
        }
    }
    learner->internal.probe_steps_left--;
    return learner->internal.probe;
}

void unicycle_qlearn_act(unicycle_qlearn *learner, const float *state, float probe, float *input) {
    const size_t n = learner->config.states;
    const float *signs = unicycle_qlearn_probe(learner);
    for (size_t i = 0; i < learner->config.inputs; i++) {
        input[i] = probe * signs[i] - unicycle_dot(learner->gain + i * n, state, n);
    }
}

/* S is positive definite if and only if S_uu and its Schur complement P are. */
unicycle_status unicycle_qlearn_improve(unicycle_qlearn *learner) {
    const size_t n = learner->config.states;
    learner->internal.settled_steps = 0;
    /* An unstable gain has no finite kernel, so its backups never settle. */
    if (unicycle_critic_evaluates_gain(learner) &&
        learner->change >= learner->config.settle_change) {
        return UNICYCLE_ERROR_SINGULAR;
    }
    float *value = unicycle_critic_minimise(learner);
    if (value == NULL || !unicycle_matrix_solve_definite(value, value, n, 0)) {
        return UNICYCLE_ERROR_SINGULAR;
    }
    memcpy(learner->gain, unicycle_critic_greedy_gain(learner),
           learner->config.inputs * n * sizeof(float));
    learner->policy_updates++;
    learner->steps_since_update = 0;
    return UNICYCLE_OK;
}

/* A fit that has seen too few samples to fix its parameters has not settled, however still. */
static bool has_settled(unicycle_qlearn *learner) {
    const bool quiet = learner->change < learner->config.settle_change;
    learner->internal.settled_steps = quiet ? learner->internal.settled_steps + 1 : 0;
    return learner->internal.settled_steps >= learner->config.settle_steps &&
           learner->steps_since_update >= 2 * learner->fit.config.parameters;
}

unicycle_status unicycle_qlearn_observe(unicycle_qlearn *learner, const float *state,
                                        const float *input, const float *extras,
                                        const float *next_state) {
    const unicycle_rls *fit = &learner->fit;
    const unicycle_status status = unicycle_critic_fit(learner, state, input, extras, next_state);
    if (status != UNICYCLE_OK) {
        return status;
    }
    const size_t weights = fit->config.parameters * fit->config.outputs;
    const float fit_change =
        fit->change / sqrtf(unicycle_dot(fit->weights, fit->weights, weights) + 1e-30f);
    learner->change = unicycle_max(fit_change, unicycle_critic_backup(learner));
    learner->steps_since_update++;
    if (has_settled(learner)) {
        (void)unicycle_qlearn_improve(learner); /* if it fails, the critic carries on */
    }
    return UNICYCLE_OK;
}
