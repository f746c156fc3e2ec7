/* The factors are stored and updated four columns at a time, so that each element of the regressor
 * and of the gain is loaded once for four. Vectors are padded to whole blocks with zeros, which
 * change nothing. */
#ifndef UNICYCLE_RLS_BLOCKS_H
#define UNICYCLE_RLS_BLOCKS_H

#include <unicycle/rls.h>

/* Leaves room below FLT_MAX for the covariance to multiply it. */
#define LARGEST_SQUARED_LENGTH 1e24f

enum {
    BLOCK = 4
};

static inline size_t triangle(size_t size) {
    return size * (size + 1) / 2;
}

/* Where U's element (row, column) is. A block of columns holds first the rows above its corner,
 * and then the corner's triangle column by column, with D on its diagonal. */
static inline size_t place_of(size_t row, size_t column) {
    const size_t within = column % BLOCK;
    const size_t first = column - within;
    return triangle(first) +
           (row < first ? row * BLOCK + within : first * BLOCK + triangle(within) + row - first);
}

/* Ends an update that has left the regressor and the errors in the scratch space. `input_squared`
 * is the squared length of both. */
unicycle_status unicycle_rls_update_compensated(unicycle_rls *rls, float input_squared);

#endif
