/* The temporal-difference critic, which is model-free.
 *
 * Q-iteration fits the kernel to the targets cost + gamma V(x+). Whatever the value V is, it is a
 * weighted sum of the products of two states, and least squares is linear in its targets. So one
 * fit of each product's temporal difference, x+_i x+_j - x_i x_j, serves every V and every policy.
 *
 * The regressors are the products of two elements of z and the extras, and a constant that takes up
 * the noise's variance. Products are listed as a lower triangle, row by row. */
#include "critic.h"

#include "../math/scalar.h"

/* Below this |z|^2, of states that are scaled to about 1, all samples weigh alike. */
#define SMALL_MOTION 0.05f

static size_t pair(size_t row, size_t column) {
    return row * (row + 1) / 2 + column;
}

unicycle_status unicycle_critic_fit_products(unicycle_qlearn *learner, const float *sample) {
    const unicycle_qlearn_config *config = &learner->config;
    const size_t size = config->states + config->inputs;
    const float *change = sample + size + config->extras;
    /* A product's noise grows as |z|. Unweighted, a run away from the origin would swamp the fit.
     */
    const float weight = 1.0f / sqrtf(SMALL_MOTION + unicycle_dot(sample, sample, size));
    float *const regressor = learner->internal.products;
    float *product = regressor;
    for (size_t i = 0; i < size + config->extras; i++) {
        for (size_t j = 0; j <= i; j++) {
            *product++ = weight * sample[i] * sample[j];
        }
    }
    *product++ = weight;
    const float *targets = product;
    for (size_t i = 0; i < config->states; i++) {
        for (size_t j = 0; j <= i; j++) {
            *product++ = weight * (sample[i] * change[j] + change[i] * (sample[j] + change[j]));
        }
    }
    return unicycle_rls_update(&learner->fit, regressor, targets);
}

float unicycle_critic_value_change(const unicycle_qlearn *learner, const float *value, size_t row,
                                   size_t column) {
    const size_t n = learner->config.states;
    const float *weight = learner->fit.weights + pair(row, column);
    float sum = 0.0f;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            sum += (i == j ? 0.5f : 1.0f) * value[i * n + j] * *weight;
            weight += learner->fit.config.parameters;
        }
    }
    return row == column ? 2.0f * sum : sum;
}

/* A true kernel less diag(Q, R) is a value, so none of its pivots is negative. */
void unicycle_critic_bound_input_block(unicycle_qlearn *learner) {
    const size_t size = learner->config.states + learner->config.inputs;
    const float *costs = learner->config.costs;
    float *kernel = learner->kernel;
    float *left = learner->internal.products; /* what elimination has left of that value */
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j <= i; j++) {
            left[pair(i, j)] = kernel[i * size + j] - (i == j ? costs[i] : 0.0f);
        }
    }
    for (size_t k = 0; k < size; k++) {
        const float pivot = left[pair(k, k)];
        if (k >= learner->config.states && pivot < 0.0f) {
            kernel[k * size + k] -= pivot;
        }
        /* A small pivot may be all misfit. Leaving it out only weakens the bound. */
        for (size_t i = k + 1; pivot > 0.5f * costs[k] && i < size; i++) {
            const float factor = left[pair(i, k)] / pivot;
            for (size_t j = k + 1; j <= i; j++) {
                left[pair(i, j)] -= factor * left[pair(j, k)];
            }
        }
    }
}
