/** @file
 * @brief What the controller reads and writes in one tick.
 */
#ifndef UNICYCLE_IO_H
#define UNICYCLE_IO_H

#include <unicycle/imu.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most IMUs that the controller takes. The fusion module alone has no limit. */
#define UNICYCLE_MAX_IMUS 8

/** The index of every per-wheel and per-axis array. */
enum unicycle_axis {
    UNICYCLE_ROLL = 0,     /**< Roll, about x. */
    UNICYCLE_PITCH = 1,    /**< Pitch, about y. */
    UNICYCLE_REACTION = 0, /**< The reaction wheel, which balances roll. */
    UNICYCLE_ROLLING = 1,  /**< The rolling wheel, which balances pitch. */
    UNICYCLE_AXES = 2      /**< The length of those arrays. */
};

/** Sensors and switches. Start from all zeros, so that fields added later read as absent. */
typedef struct unicycle_inputs {
    uint64_t time_us;                            /**< Now, on the clock of the IMU samples. */
    unicycle_imu_sample imus[UNICYCLE_MAX_IMUS]; /**< The newest sample of each IMU. */
    uint16_t encoders[UNICYCLE_AXES];            /**< Counters that wrap at 16 bits. */
    float current_a[UNICYCLE_AXES];              /**< Motor currents, offset included; or 0. */
    bool run_switch;                             /**< On allows arming; off disarms. */
    bool log_switch;                             /**< On allows telemetry. */
    bool button;                                 /**< Held down. A fresh press arms. */
    float battery_v;                             /**< The motors' supply, unfiltered; 0 for none. */
} unicycle_inputs;

/** Motors and LED. All zeros is the safe state. */
typedef struct unicycle_outputs {
    float duty[UNICYCLE_AXES]; /**< From -1 to 1. Exactly 0 unless `motors_on`. */
    bool motors_on;            /**< If false, the port switches the motor drivers off. */
    bool led;                  /**< Lit while not armed. It blinks while the robot gets up. */
} unicycle_outputs;

#ifdef __cplusplus
}
#endif

#endif
