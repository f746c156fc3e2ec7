/** @file
 * @brief The controller's estimator alone, for recordings and for robots under other control.
 *
 * A controller decides for itself when it is armed. Here the caller says so.
 */
#ifndef UNICYCLE_ESTIMATOR_H
#define UNICYCLE_ESTIMATOR_H

#include <unicycle/controller.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The cells that an estimator needs. */
#define UNICYCLE_ESTIMATOR_CELLS 400

/** An estimator. */
typedef struct unicycle_estimator unicycle_estimator;

/**
 * Sets up an estimator, as at power-up.
 *
 * @param[out] estimator Points into @p memory afterwards.
 * @param memory Stays in use, and in place, for as long as the estimator does.
 * @param cells Its length: at least UNICYCLE_ESTIMATOR_CELLS.
 * @param config Is copied.
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARGUMENT or UNICYCLE_ERROR_MEMORY.
 */
unicycle_status unicycle_estimator_init(unicycle_estimator **estimator, unicycle_cell *memory,
                                        size_t cells, const unicycle_config *config);

/**
 * Starts from a known tilt, for a recording that begins in motion. Call it before the first step.
 *
 * @param gravity_mps2 What an ideal accelerometer at rest would read, in the body frame.
 * @return UNICYCLE_OK, UNICYCLE_ERROR_NOT_FINITE or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_estimator_settle(unicycle_estimator *estimator,
                                          const float gravity_mps2[3]);

/**
 * Takes one tick's inputs.
 *
 * @param dt_s The time since the last tick. One that is negative or not finite counts as 0.
 * @param balancing The robot stands on its wheel, so its own acceleration can be removed.
 * @return The estimate, which is stale while its `imus_in_use` is 0. The next step overwrites it.
 */
const unicycle_estimate *unicycle_estimator_step(unicycle_estimator *estimator,
                                                 const unicycle_inputs *inputs, float dt_s,
                                                 bool balancing);

#ifdef __cplusplus
}
#endif

#endif
