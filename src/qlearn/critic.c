/* What all critics share, and the transition critic's backup. */
#include "critic.h"

#include "../math/matrix.h"
#include "../math/scalar.h"
#include "excitation.h"

#include <string.h>

static size_t sample_length(const unicycle_qlearn *learner) {
    return learner->fit.config.parameters + learner->fit.config.outputs;
}

void unicycle_critic_flush(unicycle_qlearn *learner) {
    memset(learner->internal.smoothed, 0, 2 * sample_length(learner) * sizeof(float));
}

unicycle_status unicycle_critic_fit(unicycle_qlearn *learner) {
    float *regressor = learner->internal.smoothed;
    unicycle_smooth(regressor, learner->internal.sample, sample_length(learner),
                    learner->config.smoothing_steps);
    return unicycle_rls_update(&learner->fit, regressor,
                               regressor + learner->fit.config.parameters);
}

void unicycle_critic_reset_kernel(unicycle_qlearn *learner) {
    const size_t size = learner->config.states + learner->config.inputs;
    memset(learner->kernel, 0, size * size * sizeof(float));
    for (size_t i = 0; i < size; i++) {
        learner->kernel[i * size + i] = learner->config.costs[i];
    }
}

float *unicycle_critic_minimise(unicycle_qlearn *learner, const float *kernel) {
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

/* The fit holds W = Theta - [I 0], and S <- diag(Q, R) + gamma Theta' P Theta. */
float unicycle_critic_backup(unicycle_qlearn *learner) {
    const size_t n = learner->config.states;
    const size_t size = n + learner->config.inputs;
    const size_t stride = learner->fit.config.parameters;
    const float *weights = learner->fit.weights;
    const float *value = unicycle_critic_minimise(learner, learner->kernel);
    float *column = unicycle_critic_spare(learner);
    float trace = 0.0f;
    float change = 0.0f;

    for (size_t j = 0; value && j < size; j++) {
        for (size_t i = 0; i < n; i++) { /* column j of gamma P Theta */
            float sum = j < n ? value[i * n + j] : 0.0f;
            for (size_t k = 0; k < n; k++) {
                sum += value[i * n + k] * weights[k * stride + j];
            }
            column[i] = learner->config.discount * sum;
        }
        const float before = learner->kernel[j * size + j];
        for (size_t i = 0; i <= j; i++) {
            float sum = i < n ? column[i] : 0.0f;
            for (size_t k = 0; k < n; k++) {
                sum += weights[k * stride + i] * column[k];
            }
            learner->kernel[i * size + j] = learner->kernel[j * size + i] = sum;
        }
        const float after = learner->kernel[j * size + j] += learner->config.costs[j];
        trace += fabsf(after);
        change += fabsf(after - before);
    }
    if (!value || !(trace < UNICYCLE_KERNEL_LIMIT)) {
        unicycle_critic_reset_kernel(learner);
        return 1.0f;
    }
    return change / trace;
}
