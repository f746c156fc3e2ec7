/** @file
 * @brief A test that a HAL keeps its contract, to run on the board itself.
 *
 * It needs no stdio and no heap, and never switches a motor on. Link `unicycle::conformance`.
 */
#ifndef UNICYCLE_CONFORMANCE_H
#define UNICYCLE_CONFORMANCE_H

#include <unicycle/config.h>
#include <unicycle/hal.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The rules, as bits. */
enum unicycle_rule {
    UNICYCLE_RULE_FUNCTIONS = 1 << 0,    /**< The link and the storage are whole or absent. */
    UNICYCLE_RULE_CLOCK = 1 << 1,        /**< The clock never goes back, and `read` gives it. */
    UNICYCLE_RULE_PERIOD = 1 << 2,       /**< Ticks keep the period: each to 25%, all to 1%. */
    UNICYCLE_RULE_MISSED_TICKS = 1 << 3, /**< Missed ticks are skipped. */
    UNICYCLE_RULE_NO_BLOCKING = 1 << 4,  /**< A tick's HAL calls take under half the period. */
    UNICYCLE_RULE_SAMPLE_TIMES = 1 << 5, /**< Each IMU's samples are in order, and fresh. */
    UNICYCLE_RULE_IMU_UNITS = 1 << 6,    /**< At rest, each IMU reads 1 g and no rotation. */
    UNICYCLE_RULE_WHEELS = 1 << 7,       /**< At rest, encoders are steady and currents finite. */
    UNICYCLE_RULE_LINK = 1 << 8,         /**< It keeps within a buffer, and takes a long line. */
    UNICYCLE_RULE_STORAGE = 1 << 9,  /**< Each slot erases and programs, apart from the other. */
    UNICYCLE_RULE_RESTORED = 1 << 10 /**< The storage holds again what it held before. */
};

/** What the test found. A HAL passes if `broken` is 0. */
typedef struct unicycle_conformance {
    uint32_t checked; /**< The rules that could be tried. */
    uint32_t broken;  /**< Those that did not hold. */
} unicycle_conformance;

/** Room for the storage's contents while it is tested. */
typedef struct unicycle_storage_backup {
    uint8_t slots[2][UNICYCLE_STORAGE_SLOT_BYTES]; /**< The two slots. */
} unicycle_storage_backup;

/**
 * Tries every rule, in 2 s and the time of the storage's erases. Keep the robot still.
 *
 * @param hal The port, ready for its first tick or any later one.
 * @param config The robot, as unicycle_loop_init() would take it.
 * @param backup Null leaves the storage untouched and untested. Otherwise both slots are copied
 *        here, overwritten and put back, so a reset during the test loses the saved settings.
 */
unicycle_conformance unicycle_conformance_run(const unicycle_hal *hal,
                                              const unicycle_config *config,
                                              unicycle_storage_backup *backup);

/** Sends a line for each rule over the link, if there is one, and then the verdict. */
void unicycle_conformance_send(const unicycle_hal *hal, const unicycle_conformance *result);

#ifdef __cplusplus
}
#endif

#endif
