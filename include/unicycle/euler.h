/** @file
 * @brief Euler angles, and the tilt estimators of M. J. Azadi's unicycle article as they stand.
 *
 * They take any acceleration for gravity. On a body that moves, prefer the filter of tilt.h.
 */
#ifndef UNICYCLE_EULER_H
#define UNICYCLE_EULER_H

#include <stdbool.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** z-y-x Euler angles in rad, or their rates in rad/s. x is forward, y left and z up. */
typedef struct unicycle_euler {
    float roll;  /**< gamma, about x. As an angle, from -pi to pi. */
    float pitch; /**< beta, about y. */
    float yaw;   /**< alpha, about z. As an angle, not wrapped. */
} unicycle_euler;

/** The accelerometric angles (equation 26) of an up vector of any length. Yaw is 0. */
unicycle_euler unicycle_euler_from_up(const float up[3]);

/** The unit up vector in the body frame (equation 25). */
void unicycle_euler_to_up(unicycle_euler angles, float up[3]);

/**
 * The Euler rates (equation 27) of a body at @p angles.
 *
 * Those of roll and yaw have a pole at a pitch of 90 degrees, so |cos(pitch)| is kept above 0.001.
 */
unicycle_euler unicycle_euler_rates(unicycle_euler angles, const float gyro_radps[3]);

/** The article's weight of the accelerometers. */
#define UNICYCLE_COMPLEMENTARY_KAPPA 0.05f

/** The complementary filter (equation 28). Read the fields; only its functions set them. */
typedef struct unicycle_complementary {
    unicycle_euler angles_rad;  /**< The estimate. Yaw is the integral of its rate. */
    unicycle_euler rates_radps; /**< The Euler rates of the latest sample. */
    float roll_kappa;           /**< kappa_2 */
    float pitch_kappa;          /**< kappa_1 */
    bool started;               /**< It has had a sample. */
} unicycle_complementary;

/**
 * Sets up a filter that starts at the accelerometric angles of its first sample.
 *
 * Each kappa is the weight of the accelerometric angle in every update, from 0 to 1.
 *
 * @return UNICYCLE_OK or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_complementary_init(unicycle_complementary *filter, float roll_kappa,
                                            float pitch_kappa);

/**
 * Takes one sample, @p dt_s (T, 0 or more) after the previous one.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_NOT_FINITE or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_complementary_update(unicycle_complementary *filter,
                                              const float accel_mps2[3], const float gyro_radps[3],
                                              float dt_s);

/** One axis: its angle above the horizon, asin(a / g). A reading beyond 1 g gives +-pi/2. */
float unicycle_inclination_one_axis(float accel_mps2);

/** Two axes in a vertical plane: the angle of up from y towards x, atan2(a_x, a_y). */
float unicycle_inclination_two_axes(float accel_x_mps2, float accel_y_mps2);

/** Three axes: the angles of x and of y above the horizon, and of z from the vertical. */
void unicycle_inclination_three_axes(const float accel_mps2[3], float angles_rad[3]);

#ifdef __cplusplus
}
#endif

#endif
