/** @file
 * @brief What the controller knows and is doing, for displays, logs and the user's own logic.
 */
#ifndef UNICYCLE_STATE_H
#define UNICYCLE_STATE_H

#include <unicycle/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Reasons why a press of the button would not arm, as bits. */
enum unicycle_blocker {
    UNICYCLE_BLOCKER_RUN_SWITCH = 1 << 0,  /**< The run switch is off. */
    UNICYCLE_BLOCKER_BUTTON_HELD = 1 << 1, /**< The button has to be let go first. */
    UNICYCLE_BLOCKER_NO_IMU = 1 << 2,      /**< No IMU delivers. */
    UNICYCLE_BLOCKER_CALIBRATING = 1 << 3, /**< The gyros are not calibrated yet. */
    UNICYCLE_BLOCKER_MOVED = 1 << 4,       /**< The robot moved during that calibration. */
    UNICYCLE_BLOCKER_TILTED = 1 << 5,      /**< The robot leans beyond the safety angle. */
    UNICYCLE_BLOCKER_BATTERY_LOW = 1 << 6  /**< The battery is low. */
};

/** Why the robot last disarmed. */
typedef enum unicycle_disarm_reason {
    UNICYCLE_DISARM_NONE,                  /**< It has not. */
    UNICYCLE_DISARM_RUN_SWITCH,            /**< The run switch went off. */
    UNICYCLE_DISARM_STOP,                  /**< The program or the link asked for it. */
    UNICYCLE_DISARM_FALL,                  /**< It was out of bounds for too long. */
    UNICYCLE_DISARM_EPISODE_LIMIT,         /**< The episode ran out. */
    UNICYCLE_DISARM_SENSORS_LOST,          /**< No IMU delivered. */
    UNICYCLE_DISARM_STALL,                 /**< A tick came far too late. */
    UNICYCLE_DISARM_HELD,                  /**< It was held, lifted or blocked. */
    UNICYCLE_DISARM_CANNOT_GET_UP,         /**< It lies on the floor, and has used up its tries. */
    UNICYCLE_DISARM_REACTION_ENCODER_DEAD, /**< The wheel turned, and its encoder did not count. */
    UNICYCLE_DISARM_ROLLING_ENCODER_DEAD,  /**< Likewise. */
    UNICYCLE_DISARM_REACTION_ENCODER_REVERSED, /**< It fell by a wrong sign, now corrected. */
    UNICYCLE_DISARM_ROLLING_ENCODER_REVERSED,  /**< Likewise. */
    UNICYCLE_DISARM_REACTION_MOTOR_REVERSED,   /**< Likewise. */
    UNICYCLE_DISARM_ROLLING_MOTOR_REVERSED     /**< Likewise. */
} unicycle_disarm_reason;

/** Progress of the last motion command. */
typedef enum unicycle_motion_status {
    UNICYCLE_MOTION_HOLDING,     /**< Keeping its place. */
    UNICYCLE_MOTION_DRIVING,     /**< Going to a position or tracking a speed. */
    UNICYCLE_MOTION_TURNING,     /**< Turning. */
    UNICYCLE_MOTION_CANNOT_TURN, /**< Keeping its place after giving up a turn. */
    UNICYCLE_MOTION_GETTING_UP,  /**< Getting up from the floor. It takes no commands yet. */
    UNICYCLE_MOTION_BLOCKED      /**< Waiting at an obstacle. It goes on when that is gone. */
} unicycle_motion_status;

/** The battery's charge, by its voltage. No level disarms. */
typedef enum unicycle_battery_level {
    UNICYCLE_BATTERY_NONE,    /**< The inputs have no voltage. */
    UNICYCLE_BATTERY_GOOD,    /**< Above both of the config's thresholds. */
    UNICYCLE_BATTERY_WARNING, /**< It will soon be low. */
    UNICYCLE_BATTERY_LOW      /**< The robot does not arm. */
} unicycle_battery_level;

/** The robot's motion, from its sensors. Angles are z-y-x Euler angles. */
typedef struct unicycle_estimate {
    float angle_rad[UNICYCLE_AXES];         /**< Roll and pitch, from the level point. */
    float rate_radps[UNICYCLE_AXES];        /**< Their rates. */
    float rate_change_radps[UNICYCLE_AXES]; /**< The rates' changes since the previous tick. */
    float yaw_rad;                          /**< Integrated from start-up, and not wrapped. */
    float yaw_rate_radps;                   /**< Its rate. */
    int64_t wheel_counts[UNICYCLE_AXES];    /**< Encoder counts from start-up. */
    float wheel_speed_radps[UNICYCLE_AXES]; /**< Relative to the chassis, over the last tick. */
    float current_a[UNICYCLE_AXES];         /**< Motor currents. */
    float imu_age_s;                        /**< Mean time since the samples in use arrived. */
    uint32_t imus_in_use;                   /**< Bit i is set while IMU i is used. */
} unicycle_estimate;

/** Progress of learning. */
typedef struct unicycle_progress {
    uint32_t policy_updates;         /**< j: gains adopted so far. */
    uint32_t ticks_since_update;     /**< k: ticks of learning since the last. */
    float change;                    /**< The size of the critic's last change. */
    float probe_duty[UNICYCLE_AXES]; /**< The size of the probing signal; 0 once it has faded. */
} unicycle_progress;

/** Faults since start-up. */
typedef struct unicycle_counters {
    uint32_t falls;            /**< Disarms for being out of bounds. */
    uint32_t stalls;           /**< Ticks that came late. */
    uint32_t imu_dropouts;     /**< Times that an IMU fell silent or froze. */
    uint32_t bad_samples;      /**< IMU samples that were clipped, not finite or impossible. */
    uint32_t samples_left_out; /**< Ticks that the learner was not shown. */
    uint32_t policy_reverts;   /**< Returns to the last good gain. */
    uint32_t oscillations; /**< Times that an axis kept shaking, and its feedback was softened. */
    uint32_t kicks;        /**< Tries at getting up from the floor. */
} unicycle_counters;

/** The controller after its latest tick. */
typedef struct unicycle_state {
    uint64_t time_us;                     /**< The time of that tick. */
    float dt_s;                           /**< The time since the tick before it. */
    bool armed;                           /**< The motors may run. */
    uint32_t blockers;                    /**< Bits of ::unicycle_blocker. */
    unicycle_disarm_reason disarm_reason; /**< Why it last disarmed. */
    unicycle_estimate estimate;           /**< Angles, rates, wheels and currents. */
    float duty[UNICYCLE_AXES];            /**< Positive turns a wheel about its positive axis. */
    unicycle_motion_status motion;        /**< Progress of the last motion command. */
    float distance_m;                     /**< Rolled forwards since arming, less backwards. */
    float position_m[2];                  /**< x and y by odometry, from the place of arming. */
    unicycle_progress progress;           /**< Progress of learning. */
    unicycle_counters counters;           /**< Faults since start-up. */
    float battery_v;                      /**< Smoothed over 2 s; 0 for none. */
    unicycle_battery_level battery_level; /**< What that voltage means. */
} unicycle_state;

/** A short English phrase for one bit of ::unicycle_blocker. Never null. */
const char *unicycle_blocker_message(uint32_t blocker);

/** A short English phrase for @p reason. Never null. */
const char *unicycle_disarm_message(unicycle_disarm_reason reason);

#ifdef __cplusplus
}
#endif

#endif
