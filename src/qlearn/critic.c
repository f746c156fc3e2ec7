/* What all critics share, and the transition critic's backup. */
#include "critic.h"

#include "../math/matrix.h"
#include "../math/scalar.h"
#include "excitation.h"

#include <string.h>

/* Without it, a plant at rest would let the smoothed sample decay to denormals, which are slow on
 * a PC. */
#define TRICKLE 1e-16f

static size_t sample_length(const unicycle_qlearn *learner) {
    return 2 * learner->config.states + learner->config.inputs + learner->config.extras;
}

void unicycle_critic_flush(unicycle_qlearn *learner) {
    memset(learner->internal.smoothed, 0, 2 * sample_length(learner) * sizeof(float));
}

unicycle_status unicycle_critic_fit(unicycle_qlearn *learner, const float *state,
                                    const float *input, const float *extras,
                                    const float *next_state) {
    const unicycle_qlearn_config *config = &learner->config;
    const size_t size = config->states + config->inputs;
    const size_t length = sample_length(learner);
    float *sample = learner->internal.sample;
    for (size_t i = 0; i < config->states; i++) {
        sample[i] = state[i];
        sample[size + config->extras + i] = next_state[i] - state[i];
    }
    memcpy(sample + config->states, input, config->inputs * sizeof *input);
    for (size_t i = 0; i < config->extras; i++) {
        sample[size + i] = extras ? extras[i] : 0.0f;
    }
    if (!isfinite(unicycle_dot(sample, sample, length))) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    for (size_t i = 0; i < length; i++) {
        sample[i] += TRICKLE;
    }
    float *smoothed = learner->internal.smoothed;
    unicycle_smooth(smoothed, sample, length, config->smoothing_steps);
    const unicycle_status status =
        config->critic == UNICYCLE_CRITIC_TRANSITION
            ? unicycle_rls_update(&learner->fit, smoothed, smoothed + size + config->extras)
            : unicycle_critic_fit_products(learner, smoothed);
    if (status != UNICYCLE_OK) {
        unicycle_critic_flush(learner);
    }
    return status;
}

void unicycle_critic_reset_kernel(unicycle_qlearn *learner) {
    const size_t size = learner->config.states + learner->config.inputs;
    memset(learner->kernel, 0, size * size * sizeof(float));
    for (size_t i = 0; i < size; i++) {
        learner->kernel[i * size + i] = learner->config.costs[i];
    }
}

float *unicycle_critic_minimise(unicycle_qlearn *learner) {
    const float *kernel = learner->kernel;
    const size_t n = learner->config.states;
    const size_t m = learner->config.inputs;
    const size_t size = n + m;
    float *greedy = unicycle_critic_greedy_gain(learner);
    float *input_block = greedy + m * n;
    float *value = input_block + m * m;

    for (size_t i = 0; i < m; i++) {
        const float *row = kernel + (n + i) * size;
        memcpy(greedy + i * n, row, n * sizeof *row);
        memcpy(input_block + i * m, row + n, m * sizeof *row);
    }
    if (!unicycle_matrix_solve_definite(input_block, greedy, m, n)) {
        return NULL;
    }
    for (size_t i = 0; i < n; i++) {
        const float *row = kernel + i * size;
        for (size_t j = 0; j <= i; j++) {
            float sum = row[j];
            for (size_t k = 0; k < m; k++) {
                sum -= row[n + k] * greedy[k * n + j];
            }
            value[i * n + j] = value[j * n + i] = sum;
        }
    }
    return value;
}

/* A gain K that is not the greedy one, G, adds (K - G)' S_uu (K - G) to the value. */
static void add_regret(const unicycle_qlearn *learner, float *value) {
    const size_t n = learner->config.states;
    const size_t m = learner->config.inputs;
    float *miss = unicycle_critic_greedy_gain(learner);
    unicycle_matrix_add(miss, learner->gain, -1.0f, m * n);
    for (size_t k = 0; k < m; k++) {
        const float *row = learner->kernel + (n + k) * (n + m) + n;
        for (size_t j = 0; j < n; j++) {
            float weighted = 0.0f;
            for (size_t i = 0; i < m; i++) {
                weighted += row[i] * miss[i * n + j];
            }
            unicycle_matrix_add(value + j * n, miss + k * n, weighted, n);
        }
    }
}

/* Row j of Theta' P Theta, up to the diagonal. The fit holds W = Theta - [I 0]. */
static void transition_row(const unicycle_qlearn *learner, const float *value, size_t j,
                           float *row) {
    const size_t n = learner->config.states;
    const size_t stride = learner->fit.config.parameters;
    const float *weights = learner->fit.weights;
    float *column = unicycle_critic_spare(learner);
    for (size_t i = 0; i < n; i++) { /* column j of P Theta */
        float sum = j < n ? value[i * n + j] : 0.0f;
        for (size_t k = 0; k < n; k++) {
            sum += value[i * n + k] * weights[k * stride + j];
        }
        column[i] = sum;
    }
    for (size_t i = 0; i <= j; i++) {
        float sum = i < n ? column[i] : 0.0f;
        for (size_t k = 0; k < n; k++) {
            sum += weights[k * stride + i] * column[k];
        }
        row[i] = sum;
    }
}

/* The same row of the next state's value, with no Theta: the present value plus its change. */
static void temporal_row(const unicycle_qlearn *learner, const float *value, size_t j, float *row) {
    const size_t n = learner->config.states;
    for (size_t i = 0; i <= j; i++) {
        row[i] =
            (j < n ? value[j * n + i] : 0.0f) + unicycle_critic_value_change(learner, value, j, i);
    }
}

/* S <- diag(Q, R) + gamma (the next state's value, as a quadratic form in z). */
float unicycle_critic_backup(unicycle_qlearn *learner) {
    const unicycle_qlearn_config *config = &learner->config;
    const size_t size = config->states + config->inputs;
    const bool temporal = config->critic == UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE;
    float *value = unicycle_critic_minimise(learner);
    if (value && unicycle_critic_evaluates_gain(learner)) {
        add_regret(learner, value);
    }
    float *before = learner->internal.sample; /* the diagonal */
    for (size_t j = 0; value && j < size; j++) {
        float *row = learner->kernel + j * size;
        before[j] = row[j];
        if (temporal) {
            temporal_row(learner, value, j, row);
        } else {
            transition_row(learner, value, j, row);
        }
        for (size_t i = 0; i <= j; i++) {
            learner->kernel[i * size + j] = row[i] = config->discount * row[i];
        }
        row[j] += config->costs[j];
    }
    if (temporal) {
        unicycle_critic_bound_input_block(learner);
    }
    float trace = 0.0f;
    float change = 0.0f;
    for (size_t j = 0; value && j < size; j++) {
        trace += fabsf(learner->kernel[j * size + j]);
        change += fabsf(learner->kernel[j * size + j] - before[j]);
    }
    if (!value || !(trace < UNICYCLE_KERNEL_LIMIT)) {
        unicycle_critic_reset_kernel(learner);
        return 1.0f;
    }
    return change / trace;
}
