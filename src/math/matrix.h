/* Small dense matrices, row-major. A result never overlaps an argument unless it says so. */
#ifndef UNICYCLE_MATRIX_H
#define UNICYCLE_MATRIX_H

#include <stdbool.h>
#include <stddef.h>

/* sum += factor * term, over `count` elements */
void unicycle_matrix_add(float *sum, const float *term, float factor, size_t count);

/* Adds `value` to each element of the diagonal. */
void unicycle_matrix_add_diagonal(float *a, float value, size_t size);

/* product (rows x columns) = a (rows x inner) b (inner x columns) */
void unicycle_matrix_multiply(float *product, const float *a, const float *b, size_t rows,
                              size_t inner, size_t columns);

/* product (rows x columns) = a' b, for a (inner x rows) and b (inner x columns) */
void unicycle_matrix_multiply_transposed(float *product, const float *a, const float *b,
                                         size_t rows, size_t inner, size_t columns);

/* Replaces b (size x columns) by a^-1 b, and the lower triangle of the symmetric a, which is all
 * that it reads, by the factors of L D L'. Returns false, with b untouched, unless a is finite and
 * positive definite to float precision. */
bool unicycle_matrix_solve_definite(float *a, float *b, size_t size, size_t columns);

/* Replaces b (size x columns) by a^-1 b for any square a, which it overwrites. Returns false, with
 * both spoilt, if a is singular. */
bool unicycle_matrix_solve(float *a, float *b, size_t size, size_t columns);

#endif
