#include "matrix.h"

#include "positive.h"
#include "scalar.h"

#include <float.h>

void unicycle_matrix_add(float *sum, const float *term, float factor, size_t count) {
    for (size_t i = 0; i < count; i++) {
        sum[i] += factor * term[i];
    }
}

void unicycle_matrix_add_diagonal(float *a, float value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        a[i * size + i] += value;
    }
}

/* The product with element (i, k) of the left factor at a[i * row_step + k * inner_step]. */
static inline void multiply_strided(float *product, const float *a, size_t row_step,
                                    size_t inner_step, const float *b, size_t rows, size_t inner,
                                    size_t columns) {
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0; j < columns; j++) {
            float sum = 0.0f;
            for (size_t k = 0; k < inner; k++) {
                sum += a[i * row_step + k * inner_step] * b[k * columns + j];
            }
            *product++ = sum;
        }
    }
}

void unicycle_matrix_multiply(float *product, const float *a, const float *b, size_t rows,
                              size_t inner, size_t columns) {
    multiply_strided(product, a, inner, 1, b, rows, inner, columns);
}

void unicycle_matrix_multiply_transposed(float *product, const float *a, const float *b,
                                         size_t rows, size_t inner, size_t columns) {
    multiply_strided(product, a, 1, rows, b, rows, inner, columns);
}

static bool factorise_definite(float *a, size_t size) {
    for (size_t i = 0; i < size; i++) {
        float *row = a + i * size;
        for (size_t j = 1; j < i; j++) {
            row[j] -= unicycle_dot(row, a + j * size, j);
        }
        /* A pivot that is all rounding error stands for zero. */
        const float smallest = 4.0f * FLT_EPSILON * fabsf(row[i]);
        for (size_t j = 0; j < i; j++) {
            const float scaled = row[j];
            row[j] /= a[j * size + j];
            row[i] -= scaled * row[j];
        }
        if (!(row[i] > smallest)) {
            return false;
        }
    }
    return true;
}

bool unicycle_matrix_solve_definite(float *a, float *b, size_t size, size_t columns) {
    if (!factorise_definite(a, size)) {
        return false;
    }
    for (size_t i = 1; i < size; i++) {
        for (size_t j = 0; j < i; j++) {
            unicycle_matrix_add(b + i * columns, b + j * columns, -a[i * size + j], columns);
        }
    }
    for (size_t i = size; i-- > 0;) {
        for (size_t k = 0; k < columns; k++) {
            b[i * columns + k] /= a[i * size + i];
        }
        for (size_t j = i + 1; j < size; j++) {
            unicycle_matrix_add(b + i * columns, b + j * columns, -a[j * size + i], columns);
        }
    }
    return true;
}

static void swap_rows(float *a, size_t first, size_t second, size_t columns) {
    for (size_t k = 0; k < columns; k++) {
        const float kept = a[first * columns + k];
        a[first * columns + k] = a[second * columns + k];
        a[second * columns + k] = kept;
    }
}

/* Gaussian elimination with partial pivoting. */
bool unicycle_matrix_solve(float *a, float *b, size_t size, size_t columns) {
    for (size_t j = 0; j < size; j++) {
        size_t largest = j;
        for (size_t i = j + 1; i < size; i++) {
            largest = fabsf(a[i * size + j]) > fabsf(a[largest * size + j]) ? i : largest;
        }
        swap_rows(a, j, largest, size);
        swap_rows(b, j, largest, columns);
        if (!unicycle_is_positive(fabsf(a[j * size + j]))) {
            return false;
        }
        for (size_t i = j + 1; i < size; i++) {
            const float factor = -a[i * size + j] / a[j * size + j];
            unicycle_matrix_add(a + i * size, a + j * size, factor, size);
            unicycle_matrix_add(b + i * columns, b + j * columns, factor, columns);
        }
    }
    for (size_t i = size; i-- > 0;) {
        for (size_t j = i + 1; j < size; j++) {
            unicycle_matrix_add(b + i * columns, b + j * columns, -a[i * size + j], columns);
        }
        for (size_t k = 0; k < columns; k++) {
            b[i * columns + k] /= a[i * size + i];
        }
    }
    return true;
}
