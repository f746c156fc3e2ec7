#include "calibrate/eigen.h"

#include <math.h>

/* Jacobi's method converges quadratically, and at these sizes within half of these. */
#define SWEEPS 16

static void turn(double *a, double *b, double cosine, double sine) {
    const double first = *a;
    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* Turns axes p and q so that the element between them vanishes. */
static void annul(eigen_matrix *a, eigen_system *system, size_t p, size_t q) {
    const double angle = 0.5 * atan(2.0 * a->m[p][q] / (a->m[q][q] - a->m[p][p]));
    const double cosine = cos(angle);
    const double sine = sin(angle);
    for (size_t k = 0; k < a->size; k++) {
        turn(&a->m[k][p], &a->m[k][q], cosine, sine);
    }
    for (size_t k = 0; k < a->size; k++) {
        turn(&a->m[p][k], &a->m[q][k], cosine, sine);
        turn(&system->vectors[p][k], &system->vectors[q][k], cosine, sine);
    }
}

eigen_system eigen_solve(eigen_matrix matrix) {
    eigen_system system = {0};
    for (size_t i = 0; i < matrix.size; i++) {
        system.vectors[i][i] = 1.0;
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (size_t p = 0; p < matrix.size; p++) {
            for (size_t q = p + 1; q < matrix.size; q++) {
                if (matrix.m[p][q] != 0.0) {
                    annul(&matrix, &system, p, q);
                }
            }
        }
    }
    for (size_t i = 0; i < matrix.size; i++) {
        system.values[i] = matrix.m[i][i];
    }
    return system;
}
