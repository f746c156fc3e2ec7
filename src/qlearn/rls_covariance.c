/* Reads the covariance, P = U D U', from its factors. */
#include <unicycle/rls.h>

#include "rls_blocks.h"

float unicycle_rls_leverage(const unicycle_rls *rls, const float *regressor) {
    float leverage = 0.0f;
    for (size_t column = 0; column < rls->config.parameters; column++) {
        const size_t within = column % BLOCK;
        const size_t first = column - within;
        const float *above = rls->internal.factors + triangle(first) + within;
        const float *in_corner = rls->internal.factors + place_of(first, column);
        float projected = regressor[column];
        for (size_t row = 0; row < first; row++) {
            projected += above[row * BLOCK] * regressor[row];
        }
        for (size_t row = 0; row < within; row++) {
            projected += in_corner[row] * regressor[first + row];
        }
        leverage += in_corner[within] * projected * projected;
    }
    return leverage;
}

float unicycle_rls_variance(const unicycle_rls *rls, size_t parameter) {
    if (parameter >= rls->config.parameters) {
        return 0.0f;
    }
    const size_t within = parameter % BLOCK;
    const float *diagonal = rls->internal.factors + place_of(parameter, parameter);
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
