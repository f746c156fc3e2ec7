#include <unicycle/rls.h>

#include "../math/positive.h"
#include "../math/scalar.h"
#include "rls_blocks.h"

#include <float.h>
#include <string.h>

/* With a longer memory than this gives, a sample's step nears the resolution of a float. */
#define PLAIN_FORGETTING 0.9999f

static bool is_forgetting_factor(float value) {
    return unicycle_within(value, FLT_MIN, 1.0f);
}

static bool is_valid(const unicycle_rls_config *config) {
    return config->parameters >= 1 && config->parameters <= UNICYCLE_RLS_MAX_SIZE &&
           config->outputs >= 1 && config->outputs <= UNICYCLE_RLS_MAX_SIZE &&
           is_forgetting_factor(config->forgetting) && unicycle_is_positive(config->delta) &&
           unicycle_is_positive(config->covariance_limit);
}

unicycle_rls_config unicycle_rls_config_default(void) {
    return (unicycle_rls_config){
        .parameters = 1,
        .outputs = 1,
        .forgetting = 1.0f,
        .delta = 1e-3f,
        .covariance_limit = 1e3f,
    };
}

static void set_first_variances(unicycle_rls *rls) {
    for (size_t j = 0; j < rls->config.parameters; j++) {
        rls->internal.factors[place_of(j, j)] = 1.0f / rls->config.delta;
    }
}

unicycle_status unicycle_rls_init(unicycle_rls *rls, const unicycle_rls_config *config,
                                  float *storage, size_t floats) {
    if (rls == NULL || config == NULL || !is_valid(config)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const bool compact = floats == UNICYCLE_RLS_COMPACT_(config->parameters, config->outputs);
    const size_t used = compact ? floats : UNICYCLE_RLS_FLOATS(config->parameters, config->outputs);
    if (storage == NULL || floats < used) {
        return UNICYCLE_ERROR_MEMORY;
    }
    const size_t padded = UNICYCLE_RLS_PADDED_(config->parameters);
    memset(storage, 0, used * sizeof *storage);
    rls->config = *config;
    rls->config.covariance_limit = unicycle_max(config->covariance_limit, 1.0f / config->delta);
    rls->weights = storage;
    rls->errors = rls->weights + (config->outputs - 1) * config->parameters + padded;
    rls->internal.factors = rls->errors + config->outputs;
    rls->internal.scratch = rls->internal.factors + triangle(padded);
    rls->internal.carries = rls->internal.scratch + 2 * padded + config->outputs;
    rls->internal.plain_forgetting = compact ? 1.0f : PLAIN_FORGETTING;
    rls->internal.plain_limit = LARGEST_SQUARED_LENGTH;
    rls->change = 0.0f;
    rls->leverage = 0.0f;
    set_first_variances(rls);
    return unicycle_rls_set_forgetting(rls, config->forgetting);
}

unicycle_status unicycle_rls_set_forgetting(unicycle_rls *rls, float forgetting) {
    if (!unicycle_within(forgetting, FLT_MIN, rls->internal.plain_forgetting)) {
        if (!is_forgetting_factor(forgetting)) {
            return UNICYCLE_ERROR_ARGUMENT;
        }
        rls->internal.plain_limit = -1.0f;
    }
    rls->config.forgetting = forgetting;
    return UNICYCLE_OK;
}

void unicycle_rls_predict(const unicycle_rls *rls, const float *regressor, float *outputs) {
    const size_t count = rls->config.parameters;
    for (size_t i = 0; i < rls->config.outputs; i++) {
        outputs[i] = unicycle_dot(rls->weights + i * count, regressor, count);
    }
}

unicycle_status unicycle_rls_scale_covariance(unicycle_rls *rls, float factor) {
    if (!unicycle_is_positive(factor)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    for (size_t j = 0; j < rls->config.parameters; j++) {
        float *diagonal = &rls->internal.factors[place_of(j, j)];
        *diagonal = unicycle_min(*diagonal * factor + FLT_MIN, rls->config.covariance_limit);
    }
    return UNICYCLE_OK;
}

void unicycle_rls_reset_covariance(unicycle_rls *rls) {
    const size_t floats = triangle(UNICYCLE_RLS_PADDED_(rls->config.parameters));
    memset(rls->internal.factors, 0, floats * sizeof *rls->internal.factors);
    set_first_variances(rls);
}
