/* The factors are stored and updated four columns at a time, so that each element of the regressor
 * and of the gain is loaded once for four. Vectors are padded to whole blocks with zeros, which
 * change nothing. */
#ifndef UNICYCLE_RLS_BLOCKS_H
#define UNICYCLE_RLS_BLOCKS_H

#include <stddef.h>

enum {
    BLOCK = 4
};

static inline size_t triangle(size_t size) {
    return size * (size + 1) / 2;
}

#endif
