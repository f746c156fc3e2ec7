/** @file
 * @brief One IMU: its sample, how it is mounted, and its calibration.
 */
#ifndef UNICYCLE_IMU_H
#define UNICYCLE_IMU_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The newest sample of one IMU, in the sensor's own frame and at its nominal scale. */
typedef struct unicycle_imu_sample {
    uint64_t time_us;    /**< When it arrived. 0 until the first sample. */
    float accel_mps2[3]; /**< Specific force: +g along up at rest. */
    float gyro_radps[3]; /**< Angular rate. */
    bool clipped;        /**< A reading was at the end of the sensor's range. */
} unicycle_imu_sample;

/** Where an IMU sits on the chassis. The body frame has x forward, y left and z up. */
typedef struct unicycle_imu_mount {
    float position_m[3];  /**< From the rolling wheel's axle, in the body frame. */
    float rotation[3][3]; /**< Takes a vector from the sensor's frame to the body frame. */
} unicycle_imu_mount;

/** One IMU's errors, in its own frame: true = (reading - offset) * scale. */
typedef struct unicycle_imu_calibration {
    float accel_offset_mps2[3]; /**< Accelerometer offset. */
    float accel_scale[3];       /**< Accelerometer scale. */
    float gyro_offset_radps[3]; /**< Gyro offset. */
} unicycle_imu_calibration;

#ifdef __cplusplus
}
#endif

#endif
