/** @file
 * @brief Joins a controller to a HAL, with telemetry, the console and saved settings.
 */
#ifndef UNICYCLE_LOOP_H
#define UNICYCLE_LOOP_H

#include <unicycle/controller.h>
#include <unicycle/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The cells that a loop needs, its controller included. */
#define UNICYCLE_LOOP_CELLS(imu_count, layout, critic)                                             \
    (128 + 15 * (imu_count) + UNICYCLE_CONTROLLER_CELLS(imu_count, layout, critic))

/** A control loop. */
typedef struct unicycle_loop unicycle_loop;

/**
 * Switches the motors off, sets up the controller, and loads saved settings if there are any.
 *
 * @param[out] loop Points into @p memory afterwards.
 * @param memory Stays in use, and in place, for as long as the loop does.
 * @param cells Its length: at least UNICYCLE_LOOP_CELLS().
 * @param config Is copied.
 * @param hal Stays in use for as long as the loop does.
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_MEMORY.
 */
unicycle_status unicycle_loop_init(unicycle_loop **loop, unicycle_cell *memory, size_t cells,
                                   const unicycle_config *config, const unicycle_hal *hal);

/** Waits for the next tick and runs it. Returns false, with the motors off, if the port ends. */
bool unicycle_loop_tick(unicycle_loop *loop);

/** The loop's controller, for its state and for commands between ticks. */
unicycle_controller *unicycle_loop_controller(unicycle_loop *loop);

#ifdef __cplusplus
}
#endif

#endif
