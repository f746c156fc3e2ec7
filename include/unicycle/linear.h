/** @file
 * @brief Linear systems: exact discretisation, poles, transfer functions and controllability.
 *
 * Matrices are row-major. Every function takes `work`, which it overwrites, and its size `floats`.
 * Each returns UNICYCLE_ERROR_ARGUMENT for a size out of range, UNICYCLE_ERROR_MEMORY if `floats`
 * is below UNICYCLE_LINEAR_FLOATS(), and UNICYCLE_ERROR_NOT_FINITE if the system or the result
 * holds a NaN or an infinity.
 */
#ifndef UNICYCLE_LINEAR_H
#define UNICYCLE_LINEAR_H

#include <stddef.h>
#include <stdint.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

#if !defined(SIZE_MAX) || SIZE_MAX > 0xFFFF
/** The most states, and the most inputs, of a system. */
#define UNICYCLE_LINEAR_MAX_SIZE 256
#else
#define UNICYCLE_LINEAR_MAX_SIZE 32
#endif

/** The floats of work space that any function of this header needs. */
#define UNICYCLE_LINEAR_FLOATS(states, inputs) (3 * ((states) + (inputs)) * ((states) + (inputs)))

/** A view of dx/dt = A x + B u, or of x[k+1] = A x[k] + B u[k]. */
typedef struct unicycle_linear {
    size_t states;  /**< n, at least 1. */
    size_t inputs;  /**< m, at least 1. */
    const float *a; /**< A, n x n. */
    const float *b; /**< B, n x m. */
} unicycle_linear;

/** An eigenvalue of A. For a continuous system it is in 1/s. */
typedef struct unicycle_pole {
    float real;      /**< Its real part. */
    float imaginary; /**< Its imaginary part. */
} unicycle_pole;

/**
 * Writes to @p a and @p b the discrete system that equals the continuous @p system when its input
 * is held for each @p period_s, which must be positive. They may be the system's own matrices.
 */
unicycle_status unicycle_linear_discretise(const unicycle_linear *system, float period_s, float *a,
                                           float *b, float *work, size_t floats);

/**
 * Writes the n poles, the largest real part first.
 *
 * @return UNICYCLE_ERROR_NO_CONVERGENCE if 60 QR steps do not isolate a pole.
 */
unicycle_status unicycle_linear_poles(const unicycle_linear *system, unicycle_pole *poles,
                                      float *work, size_t floats);

/**
 * The transfer function from input number @p input to y = c x, where @p output is the row c.
 *
 * @p numerator and @p denominator each take n + 1 coefficients, the highest power first. The
 * denominator is the characteristic polynomial of A: common factors are not cancelled.
 */
unicycle_status unicycle_linear_transfer(const unicycle_linear *system, size_t input,
                                         const float *output, float *numerator, float *denominator,
                                         float *work, size_t floats);

/**
 * Writes the rank of [B, A B, A^2 B, ...]. The system is controllable if that is n.
 *
 * A direction that the input reaches 50,000 times more weakly than the others counts as unreached,
 * as does one that is reached only through the rounding of A and B.
 */
unicycle_status unicycle_linear_controllability_rank(const unicycle_linear *system, size_t *rank,
                                                     float *work, size_t floats);

#ifdef __cplusplus
}
#endif

#endif
