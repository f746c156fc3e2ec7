/** @file
 * @brief Saved settings: two copies, each with a version and a CRC.
 */
#ifndef UNICYCLE_STORAGE_H
#define UNICYCLE_STORAGE_H

#include <unicycle/controller.h>
#include <unicycle/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Writes the controller's settings over the older copy. A power cut leaves the other one whole.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARMED, UNICYCLE_ERROR_STORAGE or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_storage_save(const unicycle_hal *hal,
                                      const unicycle_controller *controller);

/**
 * Gives the controller the newest whole copy, with its limits lowered to the config's ceilings.
 *
 * @return UNICYCLE_OK, UNICYCLE_ERROR_ARMED, UNICYCLE_ERROR_STORAGE, UNICYCLE_ERROR_NO_SETTINGS,
 *         UNICYCLE_ERROR_VERSION, UNICYCLE_ERROR_OTHER_ROBOT or UNICYCLE_ERROR_ARGUMENT.
 */
unicycle_status unicycle_storage_load(const unicycle_hal *hal, unicycle_controller *controller);

#ifdef __cplusplus
}
#endif

#endif
