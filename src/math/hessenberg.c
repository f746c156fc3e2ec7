#include "hessenberg.h"

#include "positive.h"
#include "scalar.h"

#include <float.h>

enum {
    MAX_BALANCING_SWEEPS = 100,
    MAX_STEPS_PER_BLOCK = 60,
    STEPS_BETWEEN_ODD_SHIFTS = 10
};

static bool balance_coordinate(float *a, size_t size, size_t i) {
    float row = 0.0f;
    float column = 0.0f;
    for (size_t j = 0; j < size; j++) {
        row += j == i ? 0.0f : fabsf(a[i * size + j]);
        column += j == i ? 0.0f : fabsf(a[j * size + i]);
    }
    if (!unicycle_is_positive(row) || !unicycle_is_positive(column) ||
        unicycle_within(row / column, 0.45f, 2.2f)) {
        return false;
    }
    int exponent = 0;
    (void)frexpf(sqrtf(0.5f * row) / sqrtf(column), &exponent);
    const float factor = ldexpf(1.0f, exponent); /* the power of two nearest the ideal factor */
    for (size_t j = 0; j < size; j++) {
        if (j != i) {
            a[i * size + j] /= factor;
            a[j * size + i] *= factor;
        }
    }
    return true;
}

void unicycle_hessenberg_balance(float *a, size_t size) {
    bool changed = true;
    for (int sweep = 0; changed && sweep < MAX_BALANCING_SWEEPS; sweep++) {
        changed = false;
        for (size_t i = 0; i < size; i++) {
            changed = balance_coordinate(a, size, i) || changed;
        }
    }
}

/* Reflects the `length` values that lie `step` apart in the plane whose `normal` has norm sqrt 2.
 */
static void reflect_values(float *values, size_t step, const float *normal, size_t length) {
    float along = 0.0f;
    for (size_t k = 0; k < length; k++) {
        along += normal[k] * values[k * step];
    }
    for (size_t k = 0; k < length; k++) {
        values[k * step] -= along * normal[k];
    }
}

/* Applies, to the coordinates from `first`, the Householder reflection that turns `vector` onto the
 * first of them. Overwrites `vector`. */
static void reflect(float *a, size_t size, size_t first, float *vector, size_t length) {
    float scale = 0.0f;
    for (size_t k = 1; k < length; k++) {
        scale += fabsf(vector[k]);
    }
    if (scale == 0.0f) {
        return;
    }
    scale += fabsf(vector[0]);
    for (size_t k = 0; k < length; k++) {
        vector[k] /= scale;
    }
    vector[0] += copysignf(sqrtf(unicycle_dot(vector, vector, length)), vector[0]);
    const float normalising = sqrtf(2.0f / unicycle_dot(vector, vector, length));
    for (size_t k = 0; k < length; k++) {
        vector[k] *= normalising;
    }
    for (size_t j = 0; j < size; j++) {
        reflect_values(a + first * size + j, size, vector, length);
    }
    for (size_t i = 0; i < size; i++) {
        reflect_values(a + i * size + first, 1, vector, length);
    }
}

/* Gathers the `length` elements under the diagonal of `column` into the first of them. */
static void clear_column(float *a, size_t size, size_t column, size_t length, float *scratch) {
    float *below = a + (column + 1) * size + column;
    for (size_t k = 0; k < length; k++) {
        scratch[k] = below[k * size];
    }
    reflect(a, size, column + 1, scratch, length);
    for (size_t k = 1; k < length; k++) {
        below[k * size] = 0.0f;
    }
}

void unicycle_hessenberg_reduce(float *a, size_t size, float *scratch) {
    for (size_t column = 0; column + 2 < size; column++) {
        clear_column(a, size, column, size - column - 1, scratch);
    }
}

/* Francis's double-shift QR step on the block from `first` up to `end`. The shifts are the
 * eigenvalues of its last 2 x 2 corner, or odd ones to break a cycle. */
static void qr_step(float *a, size_t size, size_t first, size_t end, bool odd_shifts) {
    const float *corner = a + (end - 2) * (size + 1);
    float upper = corner[0];
    float lower = corner[size + 1];
    float cross = corner[1] * corner[size];
    if (odd_shifts) {
        const float offset = fabsf(corner[size]) + fabsf(corner[-1]);
        lower += 0.75f * offset;
        upper = lower;
        cross = -0.4375f * offset * offset;
    }
    const float *top = a + first * (size + 1);
    float vector[3] = {
        ((top[0] - upper) * (top[0] - lower) - cross) / top[size] + top[1],
        (top[0] - upper) + (top[size + 1] - lower),
        top[2 * size + 1],
    };
    reflect(a, size, first, vector, 3);
    for (size_t column = first; column + 2 < end; column++) {
        clear_column(a, size, column, column + 3 < end ? 3 : 2, vector);
    }
}

/* Where the block that stops at `end` starts. Zeroes the negligible element that sets it off. */
static size_t split_off_block(float *a, size_t size, size_t end) {
    for (size_t i = end - 1; i > 0; i--) {
        float *pair = a + (i - 1) * (size + 1);
        const float neighbours = fabsf(pair[0]) + fabsf(pair[size + 1]);
        if (fabsf(pair[size]) <= FLT_EPSILON * neighbours + FLT_MIN) {
            pair[size] = 0.0f;
            return i;
        }
    }
    return 0;
}

bool unicycle_hessenberg_split(float *a, size_t size) {
    int steps = 0;
    for (size_t end = size; end > 0;) {
        const size_t first = split_off_block(a, size, end);
        if (end - first <= 2) {
            end = first;
            steps = 0;
        } else if (++steps <= MAX_STEPS_PER_BLOCK) {
            qr_step(a, size, first, end, steps % STEPS_BETWEEN_ODD_SHIFTS == 0);
        } else {
            return false;
        }
    }
    return true;
}
