/** @file
 * @brief What can change on a built robot, and is saved: calibration, tuning and the policy.
 */
#ifndef UNICYCLE_SETTINGS_H
#define UNICYCLE_SETTINGS_H

#include <unicycle/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/** States of one axis: angle (rad), its rate (rad/s) and the wheel's speed (rad/s). */
#define UNICYCLE_AXIS_STATES 3

/** States of the published layout. */
#define UNICYCLE_PUBLISHED_STATES 10

/** How one axis is balanced. "Duty" here is that of a braking drive, whatever the real one is. */
typedef struct unicycle_axis_policy {
    /** K, in duty = -K x. */
    float gain[UNICYCLE_AXIS_STATES];
    /** The accelerations of body and wheel (rows) per unit of each state and of duty (columns). */
    float dynamics[2][UNICYCLE_AXIS_STATES + 1];
    /** The duty that overcomes the wheel's friction at a positive speed. */
    float friction_duty;
    /** The estimated angle at which the robot is in balance. */
    float balance_rad;
    /** How old an IMU sample already is when it arrives. */
    float delay_s;
    /** The drive gives no torque below this duty. */
    float dead_band_duty;
    /** How its torque grows with the duty: 0 in proportion, and towards 1 with the cube. */
    float bend;
    /** How far the feedback has been softened because the axis kept shaking: 0 (not) to 1. */
    float back_off;
    /** The stiffness that `gain` is planned for. The controller keeps it to that of the tuning. */
    float stiffness;
} unicycle_axis_policy;

/** A designed or learned policy. All zeros means that the controller starts from nothing. */
typedef struct unicycle_policy {
    /** Roll and pitch. */
    unicycle_axis_policy axes[UNICYCLE_AXES];
    /** The published layout's gain, on its scaled states. If all zero, it follows from `axes`. */
    float published_gain[UNICYCLE_AXES][UNICYCLE_PUBLISHED_STATES];
} unicycle_policy;

/** How motors, encoders and current sensors are connected. The self-test finds these. */
typedef struct unicycle_wiring {
    bool motor_reversed[UNICYCLE_AXES];   /**< Positive duty turns the wheel backwards. */
    bool encoder_reversed[UNICYCLE_AXES]; /**< The counter falls as the wheel turns forwards. */
    bool currents_swapped;                /**< Each current input belongs to the other motor. */
    float current_scale;                  /**< True amperes per reported ampere. */
} unicycle_wiring;

/** Limits and choices that may change while the robot runs. */
typedef struct unicycle_tuning {
    bool learn;                               /**< Probe and improve the policy. */
    float probe_duty;                         /**< The largest probing signal, 0 to 0.5. */
    float duty_limit[UNICYCLE_AXES];          /**< The largest duty, 0 to 1. */
    float learning_duty_limit[UNICYCLE_AXES]; /**< The most torque while probing, over stall. */
    float safety_angle_rad;                   /**< Roll or pitch beyond this is out of bounds. */
    float out_of_bounds_s; /**< Time out of bounds, less time in, that disarms. */
    float episode_limit_s; /**< Disarm after this long; 0 for never. */
    float log_period_s;    /**< Time between telemetry lines. */
    float max_speed_mps;   /**< The fastest that the robot is driven. */
    /** How hard roll and pitch are held, from -2 (gently) to 2. The usual cost weighs the duty
     * (1 + s)^2 times less for a positive s, and (1 - s)^2 times more for a negative one. */
    float stiffness[UNICYCLE_AXES];
} unicycle_tuning;

/** Everything that is saved. Start from the `settings` of unicycle_config_default(). */
typedef struct unicycle_settings {
    unicycle_imu_calibration imus[UNICYCLE_MAX_IMUS]; /**< Offsets and scales. */
    float level_rad[UNICYCLE_AXES];                   /**< Roll and pitch that count as upright. */
    unicycle_wiring wiring;                           /**< Signs and channels. */
    unicycle_tuning tuning;                           /**< Limits and choices. */
    unicycle_policy policy;                           /**< Gains and what was learned with them. */
} unicycle_settings;

#ifdef __cplusplus
}
#endif

#endif
