/** @file
 * @brief What the controller is told about its robot.
 */
#ifndef UNICYCLE_CONFIG_H
#define UNICYCLE_CONFIG_H

#include <stddef.h>
#include <unicycle/qlearn.h>
#include <unicycle/settings.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a duty means: a voltage, with the motor braking or coasting between pulses, or a torque. */
typedef enum unicycle_drive {
    UNICYCLE_DRIVE_BRAKE, /**< torque = stall (duty - speed / no-load speed) */
    UNICYCLE_DRIVE_COAST, /**< torque = stall (duty - |duty| speed / no-load speed) */
    UNICYCLE_DRIVE_TORQUE /**< torque = stall duty, up to the no-load speed */
} unicycle_drive;

/** Which states the learner sees. */
typedef enum unicycle_layout {
    UNICYCLE_LAYOUT_AXES,     /**< Two learners of angle, rate and wheel speed; input duty. */
    UNICYCLE_LAYOUT_PUBLISHED /**< One learner of ten states; input the two duty increments. */
} unicycle_layout;

/** Which driver a port uses for an IMU. */
typedef enum unicycle_imu_model {
    UNICYCLE_IMU_DEFAULT, /**< The port's own choice. */
    UNICYCLE_IMU_GY25T,   /**< A GY-25T module, on I2C. */
    UNICYCLE_IMU_GY95T,   /**< A GY-95T module, on a serial port. */
    UNICYCLE_IMU_MPU6050, /**< An MPU6050, MPU6500, MPU9250 or a clone, on I2C. */
    UNICYCLE_IMU_ICM20948 /**< An ICM-20948, on I2C. */
} unicycle_imu_model;

/** A wheel, as far as the controller needs to know it. */
typedef struct unicycle_wheel_config {
    uint32_t counts_per_turn;  /**< Encoder counts in one turn of the wheel. */
    float no_load_speed_radps; /**< Its speed at full duty without load. */
    unicycle_drive drive;      /**< How its motor is driven. */
} unicycle_wheel_config;

/** When a robot that lies on the floor gets up by itself. */
typedef enum unicycle_stand_up {
    UNICYCLE_STAND_UP_OFF,      /**< Never. */
    UNICYCLE_STAND_UP_BUTTON,   /**< At a press of the button, with the run switch on. */
    UNICYCLE_STAND_UP_AUTOMATIC /**< Also after a fall, without disarming. */
} unicycle_stand_up;

/** Getting up from the floor. All zeros turns it off. docs/standing-up.md has the rules. */
typedef struct unicycle_stand_up_config {
    unicycle_stand_up when;        /**< When it may. */
    uint32_t tries;                /**< It gives up after so many in a row, at most 10; 0 for 3. */
    float rest_rad[UNICYCLE_AXES]; /**< The roll and the pitch at which it lies, 0.1 to 1.4. */
} unicycle_stand_up_config;

/**
 * A robot. `unicycle design --header` writes one from a robot file, as a constant.
 *
 * So that such a header stays valid, zero in any field that a later release adds means its default.
 */
typedef struct unicycle_config {
    float period_s;                               /**< Time between ticks, 0.001 to 0.02. */
    float wheel_radius_m;                         /**< Of the rolling wheel. */
    unicycle_wheel_config wheels[UNICYCLE_AXES];  /**< Reaction and rolling wheel. */
    size_t imu_count;                             /**< 1 to UNICYCLE_MAX_IMUS. */
    unicycle_imu_mount mounts[UNICYCLE_MAX_IMUS]; /**< Where each IMU sits. */
    /** Null, or what unicycle_config_accel_weights() gives, to spare a firmware that code. */
    const float *accel_weights;
    unicycle_layout layout;     /**< Which states the learner sees. */
    unicycle_critic critic;     /**< How it estimates the Q-function. */
    uint32_t seed;              /**< Of the probing signal. */
    unicycle_settings settings; /**< Those in force until others are loaded. */
    /** The frequency of the motors' PWM, or 0 for the port's default. Only a port reads it. */
    float pwm_hz;
    /** No motion command takes the robot farther than this from where it was armed; 0 for none. */
    float fence_m;
    /** The limits in `settings.tuning` can be tightened later, but never loosened beyond these. */
    bool limits_are_ceilings;
    /** The supply at which the motors' figures hold. Duties make up for any other. 0 for none. */
    float battery_v;
    /** The robot does not arm below this; 0 for 90% of `battery_v`. */
    float battery_low_v;
    /** It warns below this; 0 for 5% over the voltage that is low. */
    float battery_warning_v;
    /** What each IMU is. Only a port reads it. */
    unicycle_imu_model imu_models[UNICYCLE_MAX_IMUS];
    unicycle_stand_up_config stand_up; /**< Whether and how it gets up from the floor. */
} unicycle_config;

/**
 * 200 Hz, one ideal IMU at the axle, learning on and no policy.
 *
 * The wheels have no default: set their radius, encoder counts and no-load speeds.
 */
unicycle_config unicycle_config_default(void);

/**
 * Works out each accelerometer's weight in the estimate of gravity, from the IMUs' positions.
 *
 * @param config Gives `imu_count` and `mounts`.
 * @param[out] weights One for each IMU. They sum to 1.
 * @return UNICYCLE_OK or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_config_accel_weights(const unicycle_config *config, float *weights);

#ifdef __cplusplus
}
#endif

#endif
