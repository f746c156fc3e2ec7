/* Bierman's update with Kahan's sums. After n samples without forgetting, a sample moves W, U and D
 * by about 1 / n of their size, which a float alone soon rounds away. */
#include "../math/scalar.h"
#include "rls_blocks.h"

#include <float.h>

/* `carry` holds what rounding has kept out of `value`. It is stale if it is larger than that, as
 * after the caller has written a weight. */
static void accumulate(float *value, float *carry, float step) {
    const float whole = fabsf(*carry) <= FLT_EPSILON * fabsf(*value) ? step + *carry : step;
    const float sum = *value + whole;
    *carry = whole - (sum - *value);
    *value = sum;
}

/* Multiplies an element of D by before / (lambda (before + added)). */
static void update_diagonal(const unicycle_rls *rls, size_t column, float before, float added) {
    const size_t place = place_of(column, column);
    const float forgetting = rls->config.forgetting;
    const float inverse = 1.0f / (forgetting * (before + added));
    float *diagonal = &rls->internal.factors[place];
    if (added < before) {
        const float growth = ((1.0f - forgetting) * before - forgetting * added) * inverse;
        accumulate(diagonal, &rls->internal.carries[place], growth * *diagonal);
    } else {
        *diagonal *= before * inverse; /* a step of nearly all of it would cancel */
    }
    *diagonal = unicycle_min(*diagonal, rls->config.covariance_limit);
}

/* Leaves P x in `gain`, and returns lambda + x' P x, both for the P before it. */
static float update_factors(const unicycle_rls *rls, const float *regressor, float *gain) {
    float *factors = rls->internal.factors;
    float variance = rls->config.forgetting;
    for (size_t j = 0; j < rls->config.parameters; j++) {
        float projected = regressor[j];
        for (size_t i = 0; i < j; i++) {
            projected += factors[place_of(i, j)] * regressor[i];
        }
        gain[j] = factors[place_of(j, j)] * projected;
        for (size_t i = 0; i < j; i++) {
            const size_t place = place_of(i, j);
            const float step = -projected / variance * gain[i];
            gain[i] += gain[j] * factors[place];
            accumulate(&factors[place], &rls->internal.carries[place], step);
        }
        update_diagonal(rls, j, variance, gain[j] * projected);
        variance += gain[j] * projected;
    }
    return variance;
}

unicycle_status unicycle_rls_update_compensated(unicycle_rls *rls, float input_squared) {
    if (!(input_squared <= LARGEST_SQUARED_LENGTH)) {
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    const size_t count = rls->config.parameters;
    const size_t outputs = rls->config.outputs;
    const size_t padded = UNICYCLE_RLS_PADDED_(count);
    float *gain = rls->internal.scratch + padded;
    const float *errors = gain + padded;
    const float variance = update_factors(rls, rls->internal.scratch, gain);
    if (!(variance <= FLT_MAX)) {
        unicycle_rls_reset_covariance(rls);
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    float *carries = rls->internal.carries + triangle(padded);
    for (size_t i = 0; i < outputs; i++) {
        rls->errors[i] = errors[i];
        for (size_t j = 0; j < count; j++) {
            accumulate(&rls->weights[i * count + j], &carries[i * count + j],
                       errors[i] / variance * gain[j]);
        }
    }
    rls->leverage = variance - rls->config.forgetting;
    rls->change = sqrtf(unicycle_dot(errors, errors, outputs)) / variance *
                  sqrtf(unicycle_dot(gain, gain, count));
    return UNICYCLE_OK;
}
