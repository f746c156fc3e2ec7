/** @file
 * @brief What a call that can fail returns.
 */
#ifndef UNICYCLE_STATUS_H
#define UNICYCLE_STATUS_H

#ifdef __cplusplus
extern "C" {
#endif

/** The result of a call. On any error the call's outputs are untouched. */
typedef enum unicycle_status {
    UNICYCLE_OK = 0,               /**< Done. */
    UNICYCLE_ERROR_ARGUMENT,       /**< A size or a setting is out of range. */
    UNICYCLE_ERROR_NOT_FINITE,     /**< A number is NaN or infinite. */
    UNICYCLE_ERROR_MEMORY,         /**< The caller's storage is too small. */
    UNICYCLE_ERROR_SINGULAR,       /**< A matrix is singular or not positive definite. */
    UNICYCLE_ERROR_NO_CONVERGENCE, /**< An iteration did not converge within its limit. */
    UNICYCLE_ERROR_ARMED,          /**< Refused while the robot is armed. */
    UNICYCLE_ERROR_DISARMED,       /**< Refused while the robot is not balancing. */
    UNICYCLE_ERROR_STORAGE,        /**< The storage could not be read or written. */
    UNICYCLE_ERROR_NO_SETTINGS,    /**< No whole record of settings is stored. */
    UNICYCLE_ERROR_VERSION,        /**< The stored settings come from a later release. */
    UNICYCLE_ERROR_OTHER_ROBOT,    /**< The stored settings are for a different robot. */
    UNICYCLE_ERROR_PORT            /**< The port could not start. */
} unicycle_status;

/** A short English phrase for @p status. Never null. */
const char *unicycle_status_message(unicycle_status status);

#ifdef __cplusplus
}
#endif

#endif
