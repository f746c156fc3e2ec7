/* Eigenvalues and eigenvectors of a small symmetric matrix. */
#ifndef TOOLS_UNICYCLE_CALIBRATE_EIGEN_H
#define TOOLS_UNICYCLE_CALIBRATE_EIGEN_H

#include <stddef.h>

#define EIGEN_MAX_SIZE 6

typedef struct eigen_matrix {
    size_t size;
    double m[EIGEN_MAX_SIZE][EIGEN_MAX_SIZE];
} eigen_matrix;

typedef struct eigen_system {
    double values[EIGEN_MAX_SIZE];                  /* in no order */
    double vectors[EIGEN_MAX_SIZE][EIGEN_MAX_SIZE]; /* a unit vector in each row */
} eigen_system;

eigen_system eigen_solve(eigen_matrix matrix);

#endif
