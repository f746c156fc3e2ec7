/** @file
 * @brief The linear-quadratic regulator of a known discrete system.
 */
#ifndef UNICYCLE_LQR_H
#define UNICYCLE_LQR_H

#include <unicycle/linear.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The floats of work space that unicycle_lqr_solve() needs. */
#define UNICYCLE_LQR_FLOATS(states, inputs)                                                        \
    (8 * (states) * (states) + 2 * (states) * (inputs) + (inputs) * (inputs))

/** Minimise the sum over all steps of x' Q x + u' R u. Matrices are row-major. */
typedef struct unicycle_lqr_problem {
    unicycle_linear system; /**< x[k+1] = A x[k] + B u[k], with n states and m inputs. */
    /** Q, n x n, symmetric and positive semidefinite. It must see each mode on the unit circle. */
    const float *state_cost;
    const float *input_cost; /**< R, m x m, symmetric and positive definite. */
} unicycle_lqr_problem;

/**
 * Solves the discrete algebraic Riccati equation, in a bounded number of steps.
 *
 * It succeeds only if A - B K is stable and the equation's residual, summed along the closed loop,
 * is below a thousandth of P.
 *
 * @param problem The system and its cost.
 * @param gain Takes K, m x n, for u = -K x.
 * @param value Takes P, n x n: the cost from a state x is x' P x. May be null.
 * @param work Overwritten.
 * @param floats The size of @p work, at least UNICYCLE_LQR_FLOATS().
 * @return UNICYCLE_ERROR_SINGULAR if R is not positive definite, UNICYCLE_ERROR_ARGUMENT for a bad
 * size, an asymmetric cost or an indefinite Q, UNICYCLE_ERROR_NOT_FINITE, UNICYCLE_ERROR_MEMORY, or
 * UNICYCLE_ERROR_NO_CONVERGENCE if no stabilising gain was found.
 */
unicycle_status unicycle_lqr_solve(const unicycle_lqr_problem *problem, float *gain, float *value,
                                   float *work, size_t floats);

#ifdef __cplusplus
}
#endif

#endif
