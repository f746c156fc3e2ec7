/* The factors are stored and updated four columns at a time, so that each element of the regressor
 * and of the gain is loaded once for four. Vectors are padded to whole blocks with zeros, which
 * change nothing. */
#include <unicycle/rls.h>

#include "positive.h"
#include "scalar.h"

#include <float.h>
#include <string.h>

enum {
    BLOCK = 4
};

/* Leaves room below FLT_MAX for the covariance to multiply it. */
#define LARGEST_SQUARED_LENGTH 1e24f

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

static size_t triangle(size_t size) {
    return size * (size + 1) / 2;
}

/* Where U's element (row, column) is, or D's on the diagonal. A block of columns holds first the
 * rows above its corner, and then the corner's triangle column by column. */
static size_t place_of(size_t row, size_t column) {
    const size_t within = column % BLOCK;
    const size_t first = column - within;
    return triangle(first) +
           (row < first ? row * BLOCK + within : first * BLOCK + triangle(within) + row - first);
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
    const size_t padded = UNICYCLE_RLS_PADDED(config->parameters);
    memset(storage, 0, needed * sizeof *storage);
    rls->config = *config;
    rls->config.covariance_limit = unicycle_max(config->covariance_limit, 1.0f / config->delta);
    rls->weights = storage;
    rls->errors = rls->weights + (config->outputs - 1) * config->parameters + padded;
    rls->factors = rls->errors + config->outputs;
    rls->scratch = rls->factors + triangle(padded);
    rls->change = 0.0f;
    rls->leverage = 0.0f;
    unicycle_rls_reset_covariance(rls);
    return UNICYCLE_OK;
}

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
    float *block = rls->factors;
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
    float *padded = rls->scratch;
    float *gain = padded + UNICYCLE_RLS_PADDED(count);
    float *errors = gain + UNICYCLE_RLS_PADDED(count);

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
    if (!(regressor_squared + error_squared <= LARGEST_SQUARED_LENGTH)) {
        return UNICYCLE_ERROR_NOT_FINITE;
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

void unicycle_rls_predict(const unicycle_rls *rls, const float *regressor, float *outputs) {
    const size_t count = rls->config.parameters;
    for (size_t i = 0; i < rls->config.outputs; i++) {
        outputs[i] = unicycle_dot(rls->weights + i * count, regressor, count);
    }
}

float unicycle_rls_leverage(const unicycle_rls *rls, const float *regressor) {
    float leverage = 0.0f;
    for (size_t j = 0; j < rls->config.parameters; j++) {
        float projected = regressor[j];
        for (size_t i = 0; i < j; i++) {
            projected += rls->factors[place_of(i, j)] * regressor[i];
        }
        leverage += rls->factors[place_of(j, j)] * projected * projected;
    }
    return leverage;
}

float unicycle_rls_variance(const unicycle_rls *rls, size_t parameter) {
    const size_t within = parameter % BLOCK;
    const float *diagonal = rls->factors + place_of(parameter, parameter);
    float variance = *diagonal;
    for (size_t column = within + 1; column < BLOCK; column++) {
        const float element = diagonal[1 + within];
        diagonal += column + 1;
        variance += *diagonal * element * element;
    }
    for (size_t first = parameter - within + BLOCK; first < rls->config.parameters;
         first += BLOCK) {
        const float *row = diagonal + 1 + parameter * BLOCK;
        const float *corner = diagonal + 1 + first * BLOCK;
        diagonal = corner + 9;
        variance += corner[0] * row[0] * row[0] + corner[2] * row[1] * row[1] +
                    corner[5] * row[2] * row[2] + *diagonal * row[3] * row[3];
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
        float *diagonal = &rls->factors[place_of(j, j)];
        *diagonal = unicycle_min(*diagonal * factor + FLT_MIN, rls->config.covariance_limit);
    }
    return UNICYCLE_OK;
}

void unicycle_rls_reset_covariance(unicycle_rls *rls) {
    const size_t count = rls->config.parameters;
    memset(rls->factors, 0, triangle(UNICYCLE_RLS_PADDED(count)) * sizeof *rls->factors);
    for (size_t j = 0; j < count; j++) {
        rls->factors[place_of(j, j)] = 1.0f / rls->config.delta;
    }
}
