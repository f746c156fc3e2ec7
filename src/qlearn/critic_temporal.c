/* The temporal-difference critics. With phi(z) the products z_i z_j, halved where i = j, the
 * Q-function is w' phi(z) and the weights w are the kernel's lower triangle. */
#include "critic.h"

#include "../math/scalar.h"

#include <string.h>

/* Adds `factor` phi(z) to `basis`. */
static void add_basis(float *basis, const float *z, size_t size, float factor) {
    for (size_t i = 0; i < size; i++) {
        const float scaled = factor * z[i];
        for (size_t j = 0; j < i; j++) {
            *basis++ += scaled * z[j];
        }
        *basis++ += 0.5f * scaled * z[i];
    }
}

static float half_quadratic(const float *kernel, const float *z, size_t size) {
    float sum = 0.0f;
    for (size_t i = 0; i < size; i++) {
        sum += z[i] * unicycle_dot(kernel + i * size, z, size);
    }
    return 0.5f * sum;
}

void unicycle_critic_temporal_sample(unicycle_qlearn *learner, const float *state,
                                     const float *input, const float *next_state) {
    const unicycle_qlearn_config *config = &learner->config;
    const size_t n = config->states;
    const size_t size = n + config->inputs;
    const size_t parameters = learner->fit.config.parameters;
    float *sample = unicycle_critic_sample(learner);
    float *z = unicycle_critic_spare(learner);

    memcpy(z, state, n * sizeof *z);
    memcpy(z + n, input, config->inputs * sizeof *z);
    /* Both sides grow as |z|^2. Unweighted, a run away from the origin would swamp the fit. */
    const float weight = 1.0f / (1.0f + unicycle_dot(z, z, size));
    float target = 0.0f;
    for (size_t i = 0; i < size; i++) {
        target += 0.5f * config->costs[i] * z[i] * z[i];
    }
    memset(sample, 0, parameters * sizeof *sample);
    add_basis(sample, z, size, weight);

    memcpy(z, next_state, n * sizeof *z);
    for (size_t i = 0; i < config->inputs; i++) {
        z[n + i] = -unicycle_dot(learner->gain + i * n, next_state, n);
    }
    if (config->value_iteration) {
        target += config->discount * half_quadratic(learner->kernel, z, size);
    } else {
        add_basis(sample, z, size, -config->discount * weight);
    }
    sample[parameters] = weight * target;
}

void unicycle_critic_unpack(const unicycle_qlearn *learner, float *kernel) {
    const size_t size = learner->config.states + learner->config.inputs;
    const float *weight = learner->fit.weights;
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j <= i; j++) {
            kernel[i * size + j] = kernel[j * size + i] = *weight++;
        }
    }
}
