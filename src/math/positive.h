/* The checks that most physical parameters need. */
#ifndef UNICYCLE_POSITIVE_H
#define UNICYCLE_POSITIVE_H

#include "scalar.h"

#include <float.h>

/* Positive, finite, and large enough to divide by. */
static inline bool unicycle_is_positive(float value) {
    return unicycle_within(value, FLT_MIN, FLT_MAX);
}

/* Finite, too. */
static inline bool unicycle_is_at_least_zero(float value) {
    return unicycle_within(value, 0.0f, FLT_MAX);
}

#endif
