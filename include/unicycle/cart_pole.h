/** @file
 * @brief A pendulum upright on a cart with friction: nonlinear, linear and as transfer functions.
 *
 * The pendulum is a point mass on a light rod. Its angle is 0 upright and positive towards +x. The
 * input is a force on the cart. Each function returns UNICYCLE_ERROR_ARGUMENT unless the masses and
 * the length are positive and the friction is at least 0, and UNICYCLE_ERROR_NOT_FINITE if its
 * result would overflow.
 */
#ifndef UNICYCLE_CART_POLE_H
#define UNICYCLE_CART_POLE_H

#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The index of each state. */
enum unicycle_cart_pole_state {
    UNICYCLE_CART_POSITION,   /**< x, in m. */
    UNICYCLE_CART_SPEED,      /**< In m/s. */
    UNICYCLE_POLE_ANGLE,      /**< theta, in rad. */
    UNICYCLE_POLE_RATE,       /**< In rad/s. */
    UNICYCLE_CART_POLE_STATES /**< The length of a state. */
};

/** A cart-pole. */
typedef struct unicycle_cart_pole {
    float cart_mass_kg;       /**< M. */
    float pole_mass_kg;       /**< m. */
    float pole_length_m;      /**< l, from the pivot to the mass. */
    float friction_n_per_mps; /**< b, on the cart. */
} unicycle_cart_pole;

/** Both transfer functions from the force, as coefficients from s^4 down to 1. */
typedef struct unicycle_cart_pole_transfer {
    float position[UNICYCLE_CART_POLE_STATES + 1];    /**< The numerator of X(s) / U(s). */
    float angle[UNICYCLE_CART_POLE_STATES + 1];       /**< The numerator of Theta(s) / U(s). */
    float denominator[UNICYCLE_CART_POLE_STATES + 1]; /**< That of both. */
} unicycle_cart_pole_transfer;

/** A cart of 0.5 kg with a friction of 0.1 N per m/s, and 0.2 kg on a rod of 0.3 m. */
unicycle_cart_pole unicycle_cart_pole_default(void);

/**
 * Advances @p state by one Runge-Kutta step of the nonlinear equations, with @p force_n held.
 *
 * @p step_s must be positive, and should be under a tenth of sqrt(l / g).
 *
 * @return UNICYCLE_ERROR_NOT_FINITE if the new state would not be finite.
 */
unicycle_status unicycle_cart_pole_step(const unicycle_cart_pole *plant, float force_n,
                                        float step_s, float state[UNICYCLE_CART_POLE_STATES]);

/** Writes the row-major A and B of dx/dt = A x + B u near upright. */
unicycle_status
unicycle_cart_pole_linearise(const unicycle_cart_pole *plant,
                             float a[UNICYCLE_CART_POLE_STATES * UNICYCLE_CART_POLE_STATES],
                             float b[UNICYCLE_CART_POLE_STATES]);

/** Writes the transfer functions near upright. */
unicycle_status unicycle_cart_pole_transfer_functions(const unicycle_cart_pole *plant,
                                                      unicycle_cart_pole_transfer *transfer);

#ifdef __cplusplus
}
#endif

#endif
