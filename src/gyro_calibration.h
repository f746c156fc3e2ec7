/* Measures the gyros' offsets in the first second that the robot is held still. Each later one,
 * while it is disarmed, refines the tilt filter's bias and so lessens the drift of yaw. */
#ifndef UNICYCLE_GYRO_CALIBRATION_H
#define UNICYCLE_GYRO_CALIBRATION_H

#include "imu_array.h"
#include "stillness.h"

#include <unicycle/tilt.h>

/* All zeros is the start. */
typedef struct unicycle_gyro_calibration {
    unicycle_stillness stillness;
    uint8_t still_seconds; /* 0 until the offsets are measured */
    bool refused;          /* the robot moved before that */
    bool watching;         /* a second is under way */
} unicycle_gyro_calibration;

/* For each tick while disarmed. The first still second writes its offsets to `offsets`. */
void unicycle_gyro_calibration_step(unicycle_gyro_calibration *calibration,
                                    const unicycle_imu_array *array, unicycle_imu_channel *channels,
                                    size_t count, const unicycle_inputs *inputs, float dt_s,
                                    unicycle_imu_calibration *offsets, unicycle_tilt *tilt);

/* For each other tick: gives up the second that is under way. */
static inline void unicycle_gyro_calibration_pause(unicycle_gyro_calibration *calibration) {
    calibration->watching = false;
}

/* UNICYCLE_BLOCKER_CALIBRATING and UNICYCLE_BLOCKER_MOVED, as they apply. */
static inline uint32_t
unicycle_gyro_calibration_blockers(const unicycle_gyro_calibration *calibration) {
    if (calibration->still_seconds > 0) {
        return 0;
    }
    return UNICYCLE_BLOCKER_CALIBRATING | (calibration->refused ? UNICYCLE_BLOCKER_MOVED : 0);
}

#endif
