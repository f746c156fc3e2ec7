/** @file
 * @brief The controller: a function from inputs and its own memory to outputs.
 */
#ifndef UNICYCLE_CONTROLLER_H
#define UNICYCLE_CONTROLLER_H

#include <unicycle/config.h>
#include <unicycle/state.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The unit of the memory that the caller provides. Declare an array of them, and leave it be. */
typedef union unicycle_cell {
    uint64_t integer;       /**< For alignment. */
    void *pointer;          /**< For alignment. */
    unsigned char bytes[8]; /**< The memory. */
} unicycle_cell;

/** The cells that a controller needs for a config's `imu_count`, `layout` and `critic`. */
#define UNICYCLE_CONTROLLER_CELLS(imu_count, layout, critic)                                       \
    (643 + 15 * (imu_count) +                                                                      \
     ((layout) == UNICYCLE_LAYOUT_AXES ? ((critic) == UNICYCLE_CRITIC_TRANSITION ? 0 : 365)        \
                                       : ((critic) == UNICYCLE_CRITIC_TRANSITION ? 360 : 4240)) -  \
     (sizeof(void *) == 2 ? 40 : 0) /* 16-bit pointers and sizes, and no padding */)

/** The length of the list that unicycle_controller_covariance() fills. */
#define UNICYCLE_COVARIANCE_COUNT 12

/** A controller. It calls no HAL and reads no clock, so a recording replays bit for bit. */
typedef struct unicycle_controller unicycle_controller;

/**
 * Sets up a disarmed controller.
 *
 * @param[out] controller Points into @p memory afterwards.
 * @param memory Stays in use, and in place, for as long as the controller does.
 * @param cells Its length: at least UNICYCLE_CONTROLLER_CELLS().
 * @param config Is copied.
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_MEMORY.
 */
unicycle_status unicycle_controller_init(unicycle_controller **controller, unicycle_cell *memory,
                                         size_t cells, const unicycle_config *config);

/** Runs one tick. Call it every `period_s`. Any inputs are safe, NaN included. */
void unicycle_controller_step(unicycle_controller *controller, const unicycle_inputs *inputs,
                              unicycle_outputs *outputs);

/** The state after the latest tick. The pointer stays valid, and each tick updates it. */
const unicycle_state *unicycle_controller_state(const unicycle_controller *controller);

/** The settings in force, with the policy as learned so far. The pointer stays valid. */
const unicycle_settings *unicycle_controller_settings(const unicycle_controller *controller);

/**
 * Replaces the settings. Learning starts afresh if the policy differs from the one in force.
 *
 * A limit beyond the config's ceiling is refused, here and in unicycle_controller_set_tuning().
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_ARMED.
 */
unicycle_status unicycle_controller_set_settings(unicycle_controller *controller,
                                                 const unicycle_settings *settings);

/**
 * Replaces the tuning, armed or not.
 *
 * A new stiffness takes effect within seconds. Only the default layout and critic accept one.
 *
 * @return UNICYCLE_OK or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_controller_set_tuning(unicycle_controller *controller,
                                               const unicycle_tuning *tuning);

/** The critic's first covariances. With two learners, six of roll and then six of pitch. */
void unicycle_controller_covariance(const unicycle_controller *controller,
                                    float diagonal[UNICYCLE_COVARIANCE_COUNT]);

/** Disarms. The next tick switches the motors off. */
void unicycle_controller_stop(unicycle_controller *controller);

/**
 * Drives until the state's `distance_m` is @p distance_m, and stays there.
 *
 * A place beyond the config's `fence_m` is refused. Any other drive ends at the fence.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_DISARMED.
 */
unicycle_status unicycle_controller_go_to(unicycle_controller *controller, float distance_m);

/**
 * Drives at @p speed_mps, within the tuning's `max_speed_mps`, until told otherwise.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_DISARMED.
 */
unicycle_status unicycle_controller_set_speed(unicycle_controller *controller, float speed_mps);

/**
 * Turns by @p angle_rad, positive to the left.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_DISARMED.
 */
unicycle_status unicycle_controller_turn(unicycle_controller *controller, float angle_rad);

/**
 * Tracks a speed and a yaw rate together, until told otherwise.
 *
 * The speed is limited as in unicycle_controller_set_speed(), and the rate by what the robot can
 * do. It is positive to the left, and 0 holds the heading.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_DISARMED.
 */
unicycle_status unicycle_controller_drive(unicycle_controller *controller, float speed_mps,
                                          float yaw_rate_radps);

#ifdef __cplusplus
}
#endif

#endif
