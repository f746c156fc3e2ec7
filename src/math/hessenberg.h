/* Similarity transforms of a square row-major matrix. They keep its eigenvalues. */
#ifndef UNICYCLE_HESSENBERG_H
#define UNICYCLE_HESSENBERG_H

#include <stdbool.h>
#include <stddef.h>

/* Rescales the coordinates by powers of two until each row is about as large as its column, so that
 * accuracy does not depend on the states' units. */
void unicycle_hessenberg_balance(float *a, size_t size);

/* Zeroes everything below the subdiagonal, and leaves the first coordinate alone. `scratch` holds
 * `size` floats. */
void unicycle_hessenberg_reduce(float *a, size_t size, float *scratch);

/* Iterates on a reduced matrix until its diagonal has only 1 x 1 and 2 x 2 blocks, with exact zeros
 * on the subdiagonal between them. Returns false if that does not happen. */
bool unicycle_hessenberg_split(float *a, size_t size);

#endif
