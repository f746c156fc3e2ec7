/** @file
 * @brief Roll and pitch from one accelerometer and one gyro, on a body that moves freely.
 *
 * The filter low-passes the acceleration in a frame that the gyro holds still, where to-and-fro
 * motion cancels and gravity remains. The idea is that of Laidig and Seel's VQF. It estimates the
 * gyro's bias at rest and in motion, and never looks ahead.
 */
#ifndef UNICYCLE_TILT_H
#define UNICYCLE_TILT_H

#include <stdint.h>
#include <unicycle/euler.h>

#ifdef __cplusplus
extern "C" {
#endif

/** How the filter weighs its sensors. Start from unicycle_tilt_config_default(). */
typedef struct unicycle_tilt_config {
    /** tau, 0.01 to 100. A longer one rejects more acceleration, and trusts the gyro for longer. */
    float time_constant_s;
    /** zeta, 0.4 to 1. With less, the filter lags a drifting gyro less, and rings more. */
    float damping;
    /** The share of the gyro's drift that goes into the bias in each tau: 0 (none) to 0.5. */
    float bias_gain;
    /**
     * After this long without motion the gyro's reading counts as bias. 0 for never. A steady turn
     * about the vertical at under 0.1 rad/s cannot be told from rest.
     */
    float rest_s;
    /**
     * The end of the gyro's range, or 0 if it is not known. A reading within 2% of it on any axis
     * has clipped: a part of the turn is lost, and the filter finds the vertical afresh.
     */
    float gyro_range_radps;
    /** The same for the accelerometer, whose clipped readings are only counted. */
    float accel_range_mps2;
} unicycle_tilt_config;

/** The filter's working state. Not for the caller. */
typedef struct unicycle_tilt_internal {
    unicycle_tilt_config config; /**< As given. */
    float gravity_mps2[3];       /**< y: the low-passed acceleration. */
    float gravity_rate_mps3[3];  /**< v: its rate. Until settled, the velocity left over. */
    float recent_axes[3][3];     /**< The body's axes, low-passed as the acceleration is. */
    float mean_gyro_radps[3];    /**< The smoothed gyro reading. */
    float mean_accel_mps2[3];    /**< The smoothed acceleration. */
    float still_accel_mps2[3];   /**< The same when the motion stopped. */
    float still_s;               /**< Time since then. */
    float rested_s;              /**< The length of rest that the bias is the mean of. */
    float averaged_s;            /**< The length of the mean that the filter starts from. */
    float yaw_carry_rad;         /**< What rounding has kept out of the yaw. */
    float plain_accel_squared;   /**< A shorter acceleration is valid and has not clipped. */
    float plain_gyro_squared;    /**< The same for the rate. */
    bool settled;                /**< The starting mean is complete. */
} unicycle_tilt_internal;

/** A tilt filter. Read the estimate from its fields; only its functions set them. */
typedef struct unicycle_tilt {
    float up[3];                     /**< The unit up vector in the body frame. */
    unicycle_euler angles_rad;       /**< Yaw is the integral of its rate from the first sample. */
    unicycle_euler rates_radps;      /**< From the latest sample less the bias; not filtered. */
    float gyro_bias_radps[3];        /**< What the gyro reads when it does not turn. */
    unicycle_tilt_internal internal; /**< Not for the caller. */
    uint32_t clipped_samples;        /**< How many have had a reading at the end of its range. */
} unicycle_tilt;

/** Settings for a hand-held or vehicle-borne MEMS IMU at any sample rate. */
unicycle_tilt_config unicycle_tilt_config_default(void);

/**
 * Sets up a filter. It is upright until its first sample, and starts from that sample's direction.
 *
 * @return UNICYCLE_OK or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_tilt_init(unicycle_tilt *tilt, const unicycle_tilt_config *config);

/**
 * Changes the settings of a running filter, and keeps its estimate.
 *
 * @return UNICYCLE_OK or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_tilt_configure(unicycle_tilt *tilt, const unicycle_tilt_config *config);

/**
 * Replaces the estimate of the gyro's bias, as after a calibration.
 *
 * @return UNICYCLE_OK or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_tilt_set_bias(unicycle_tilt *tilt, const float bias_radps[3]);

/**
 * Takes one sample, in the body frame. Both readings are taken to have held since the last sample.
 *
 * @param accel_mps2 Specific force, +g along up at rest; up to 100,000 in length.
 * @param gyro_radps Angular rate; up to 1,000 in length.
 * @param dt_s The time since the last sample, 0 or more. After a gap of over 1 s, roll and pitch
 * start afresh.
 * @return UNICYCLE_OK, UNICYCLE_ERROR_NOT_FINITE or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_tilt_update(unicycle_tilt *tilt, const float accel_mps2[3],
                                     const float gyro_radps[3], float dt_s);

#ifdef __cplusplus
}
#endif

#endif
