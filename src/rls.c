#include <unicycle/rls.h>

#include "positive.h"
#include "scalar.h"

#include <float.h>
#include <string.h>

/* Where column `j` starts in the packed factors. Its element `j` is D's. */
static size_t column_start(size_t j) {
    return j * (j + 1) / 2;
}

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

unicycle_status unicycle_rls_init(unicycle_rls *rls, const unicycle_rls_config *config,
                                  float *storage, size_t floats) {
    if (!is_valid(config)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    const size_t needed = UNICYCLE_RLS_FLOATS(config->parameters, config->outputs);
    if (storage == NULL || floats < needed) {
        return UNICYCLE_ERROR_MEMORY;
    }
    memset(storage, 0, needed * sizeof *storage);
    rls->config = *config;
    rls->config.covariance_limit = unicycle_max(config->covariance_limit, 1.0f / config->delta);
    rls->weights = storage;
    rls->errors = rls->weights + config->outputs * config->parameters;
    rls->factors = rls->errors + config->outputs;
    rls->scratch = rls->factors + column_start(config->parameters);
    rls->change = 0.0f;
    rls->leverage = 0.0f;
    unicycle_rls_reset_covariance(rls);
    return UNICYCLE_OK;
}

unicycle_status unicycle_rls_update(unicycle_rls *rls, const float *regressor,
                                    const float *targets) {
    const size_t count = rls->config.parameters;
    float *projected = rls->scratch;
    float *gain = projected + count;
    float *errors = gain + count;
    float leverage = 0.0f;
    float *column = rls->factors;
    for (size_t j = 0; j < count; column += ++j) {
        projected[j] = regressor[j] + unicycle_dot(column, regressor, j);
        leverage += column[j] * projected[j] * projected[j];
    }
    float error_squared = 0.0f;
    for (size_t i = 0; i < rls->config.outputs; i++) {
        errors[i] = targets[i] - unicycle_dot(rls->weights + i * count, regressor, count);
        error_squared += errors[i] * errors[i];
    }
    if (!(leverage + error_squared <= FLT_MAX)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    float total = rls->config.forgetting;
    column = rls->factors;
    for (size_t j = 0; j < count; column += ++j) {
        const float weighted = column[j] * projected[j];
        const float step = -projected[j] / total;
        const float before = total;
        total += weighted * projected[j];
        column[j] = unicycle_min(column[j] * (before / total) / rls->config.forgetting + FLT_MIN,
                                 rls->config.covariance_limit);
        for (size_t i = 0; i < j; i++) {
            const float old = column[i];
            column[i] += step * gain[i];
            gain[i] += weighted * old;
        }
        gain[j] = weighted;
    }
    for (size_t j = 0; j < count; j++) {
        gain[j] /= total;
    }
    for (size_t i = 0; i < rls->config.outputs; i++) {
        rls->errors[i] = errors[i];
        for (size_t j = 0; j < count; j++) {
            rls->weights[i * count + j] += errors[i] * gain[j];
        }
    }
    rls->leverage = leverage;
    rls->change = sqrtf(error_squared * unicycle_dot(gain, gain, count));
    return UNICYCLE_OK;
}

void unicycle_rls_predict(const unicycle_rls *rls, const float *regressor, float *outputs) {
    const size_t count = rls->config.parameters;
    for (size_t i = 0; i < rls->config.outputs; i++) {
        outputs[i] = unicycle_dot(rls->weights + i * count, regressor, count);
    }
}

float unicycle_rls_leverage(const unicycle_rls *rls, const float *regressor) {
    float leverage = 0.0f;
    for (size_t j = 0; j < rls->config.parameters; j++) {
        const float *column = rls->factors + column_start(j);
        const float projected = regressor[j] + unicycle_dot(column, regressor, j);
        leverage += column[j] * projected * projected;
    }
    return leverage;
}

float unicycle_rls_variance(const unicycle_rls *rls, size_t parameter) {
    float variance = 0.0f;
    for (size_t j = parameter; j < rls->config.parameters; j++) {
        const float *column = rls->factors + column_start(j);
        const float element = j == parameter ? 1.0f : column[parameter];
        variance += column[j] * element * element;
    }
    return variance;
}

unicycle_status unicycle_rls_set_forgetting(unicycle_rls *rls, float forgetting) {
    if (!is_forgetting_factor(forgetting)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    rls->config.forgetting = forgetting;
    return UNICYCLE_OK;
}

unicycle_status unicycle_rls_scale_covariance(unicycle_rls *rls, float factor) {
    if (!unicycle_is_positive(factor)) {
        return UNICYCLE_ERROR_ARGUMENT;
    }
    for (size_t j = 0; j < rls->config.parameters; j++) {
        float *diagonal = rls->factors + column_start(j) + j;
        *diagonal = unicycle_min(*diagonal * factor + FLT_MIN, rls->config.covariance_limit);
    }
    return UNICYCLE_OK;
}

void unicycle_rls_reset_covariance(unicycle_rls *rls) {
    const size_t count = rls->config.parameters;
    memset(rls->factors, 0, column_start(count) * sizeof *rls->factors);
    for (size_t j = 0; j < count; j++) {
        rls->factors[column_start(j) + j] = 1.0f / rls->config.delta;
    }
}
