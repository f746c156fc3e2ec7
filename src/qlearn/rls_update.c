/* The update has a file of its own, so that it can be built for speed and the rest for size. */
#include <unicycle/rls.h>

#include "../math/scalar.h"
#include "rls_blocks.h"

#include <float.h>

/* Bierman's running sum: lambda, plus x' P x over the columns so far. */
typedef struct innovation {
    float variance;
    float inverse;
} innovation;

/* What a sample does to one column, with f its element of U' x. */
typedef struct column_update {
    float weighted; /* D f */
    float step;     /* f over the running sum before this column */
} column_update;

/* Runs to the end of a block, where one of the two must be padded with zeros. */
static inline float dot_blocks(const float *a, const float *b, const float *b_end) {
    float sum = 0.0f;
    do {
#pragma GCC unroll 4
        for (size_t i = 0; i < BLOCK; i++) {
            sum += *a++ * *b++;
        }
    } while (b < b_end);
    return sum;
}

/* Returns the squared length of `term`, which costs less here than in a loop of its own. */
static inline float add_blocks(float *sum, float factor, const float *term, const float *term_end) {
    float squared = 0.0f;
    do {
#pragma GCC unroll 4
        for (size_t i = 0; i < BLOCK; i++) {
            const float value = *term++;
            squared += value * value;
            *sum++ += factor * value;
        }
    } while (term < term_end);
    return squared;
}

/* The elements of U' x for the block of columns from `first`. */
static void project(const float *block, size_t first, const float *regressor,
                    float projected[BLOCK]) {
    const float *corner = block + first * BLOCK;
    const float *beside_corner = regressor + first;
#pragma GCC unroll 4
    for (size_t j = 0; j < BLOCK; j++) {
        projected[j] = beside_corner[j];
#pragma GCC unroll 4
        for (size_t i = 0; i < j; i++) {
            projected[j] += corner[triangle(j) + i] * beside_corner[i];
        }
    }
    for (; regressor < beside_corner; regressor++) {
#pragma GCC unroll 4
        for (size_t j = 0; j < BLOCK; j++) {
            projected[j] += *block++ * *regressor;
        }
    }
}

/* Updates one element of U, and returns its row's gain with that element's share added. */
static inline float update_element(float *element, float gain, column_update column) {
    const float old = *element;
    const float next = gain + column.weighted * old;
    *element = old - column.step * gain;
    return next;
}

/* Updates the elements of U in a block's corner, and starts the gains of the corner's rows. */
static void update_corner(float *corner, const column_update columns[BLOCK], float *gain) {
#pragma GCC unroll 4
    for (size_t i = 0; i < BLOCK; i++) {
        float row_gain = columns[i].weighted;
#pragma GCC unroll 4
        for (size_t j = i + 1; j < BLOCK; j++) {
            row_gain = update_element(corner + triangle(j) + i, row_gain, columns[j]);
        }
        gain[i] = row_gain;
    }
}

static void update_rows(float *block, size_t rows, const column_update columns[BLOCK],
                        float *gain) {
    for (const float *end = gain + rows; gain != end; gain++) {
        float row_gain = *gain;
#pragma GCC unroll 4
        for (size_t j = 0; j < BLOCK; j++) {
            row_gain = update_element(block++, row_gain, columns[j]);
        }
        *gain = row_gain;
    }
}

/* Bierman's update of U and D. Leaves P x, for the P before it, in `gain`. */
static innovation update_factors(const unicycle_rls *rls, const float *regressor, float *gain) {
    const float growth = 1.0f / rls->config.forgetting;
    const float limit = rls->config.covariance_limit;
    innovation sum = {rls->config.forgetting, growth};
    float *block = rls->internal.factors;
    for (size_t first = 0; first < rls->config.parameters; first += BLOCK) {
        float *corner = block + first * BLOCK;
        float projected[BLOCK];
        column_update columns[BLOCK];
        project(block, first, regressor, projected);
#pragma GCC unroll 4
        for (size_t j = 0; j < BLOCK; j++) {
            float *diagonal = corner + triangle(j) + j;
            const float before = sum.variance;
            columns[j] = (column_update){*diagonal * projected[j], sum.inverse * projected[j]};
            sum.variance += columns[j].weighted * projected[j];
            sum.inverse = 1.0f / sum.variance;
            *diagonal = unicycle_min(before * sum.inverse * growth * *diagonal, limit);
        }
        update_corner(corner, columns, gain + first);
        update_rows(block, first, columns, gain);
        block = corner + triangle(BLOCK);
    }
    return sum;
}

unicycle_status unicycle_rls_update(unicycle_rls *rls, const float *regressor,
                                    const float *targets) {
    const size_t count = rls->config.parameters;
    const size_t outputs = rls->config.outputs;
    float *padded = rls->internal.scratch;
    float *gain = padded + UNICYCLE_RLS_PADDED_(count);
    float *errors = gain + UNICYCLE_RLS_PADDED_(count);

    float regressor_squared = 0.0f;
    for (size_t j = 0; j < count; j++) {
        regressor_squared += regressor[j] * regressor[j];
        padded[j] = regressor[j];
    }
    float error_squared = 0.0f;
    for (size_t i = 0; i < outputs; i++) {
        errors[i] = targets[i] - dot_blocks(rls->weights + i * count, padded, padded + count);
        error_squared += errors[i] * errors[i];
    }
    if (!(regressor_squared + error_squared <= rls->internal.plain_limit)) {
        return unicycle_rls_update_compensated(rls, regressor_squared + error_squared);
    }

    const innovation sum = update_factors(rls, padded, gain);
    if (!(sum.variance <= FLT_MAX)) {
        unicycle_rls_reset_covariance(rls);
        return UNICYCLE_ERROR_NOT_FINITE;
    }
    float gain_squared = 0.0f;
    for (size_t i = 0; i < outputs; i++) {
        rls->errors[i] = errors[i];
        gain_squared =
            add_blocks(rls->weights + i * count, errors[i] * sum.inverse, gain, gain + count);
    }
    rls->leverage = sum.variance - rls->config.forgetting;
    rls->change = sqrtf(error_squared) * sum.inverse * sqrtf(gain_squared);
    return UNICYCLE_OK;
}
