/* Measures the gyros' offsets in the first second that the robot is held still. Later seconds,
 * held still or balancing in one place, refine the tilt filter's bias, most of all that about the
 * vertical, which the filter cannot see and which makes yaw drift.
 *
 * An IMU that missed the first second is left out until a later one has given its offset. */
#ifndef UNICYCLE_GYRO_CALIBRATION_H
#define UNICYCLE_GYRO_CALIBRATION_H

#include "imu_array.h"
#include "stillness.h"

#include <unicycle/tilt.h>

/* All zeros is the start. */
typedef struct unicycle_gyro_calibration {
    unicycle_stillness stillness;
    float stood_s;         /* how long it has balanced in one place, up to a second */
    float turned_rad;      /* how far it seems to have turned in that time */
    float last_yaw_radps;  /* the mean rate of the second before */
    uint8_t still_seconds; /* 0 until the offsets are measured */
    bool refused;          /* the robot moved before that */
    bool watching;         /* a second of `stillness` is under way */
} unicycle_gyro_calibration;

/* Forgets what was measured, and so takes in the IMUs that were left out. */
void unicycle_gyro_calibration_restart(unicycle_gyro_calibration *calibration,
                                       const unicycle_imu_array *array,
                                       unicycle_imu_channel *channels, size_t count);

/* For each tick while disarmed. An IMU's first still second writes its entry in `offsets`. */
void unicycle_gyro_calibration_step(unicycle_gyro_calibration *calibration,
                                    const unicycle_imu_array *array, unicycle_imu_channel *channels,
                                    size_t count, const unicycle_inputs *inputs, float dt_s,
                                    unicycle_imu_calibration *offsets, unicycle_tilt *tilt);

/* For each tick while armed. `in_place` says that nothing is meant to drive or turn the robot.
 * `known_radps` is the part of the yaw rate that is known to be true. */
void unicycle_gyro_calibration_balance(unicycle_gyro_calibration *calibration, bool in_place,
                                       float known_radps, float dt_s, unicycle_tilt *tilt);

/* UNICYCLE_BLOCKER_CALIBRATING and UNICYCLE_BLOCKER_MOVED, as they apply. */
static inline uint32_t
unicycle_gyro_calibration_blockers(const unicycle_gyro_calibration *calibration) {
    if (calibration->still_seconds > 0) {
        return 0;
    }
    return UNICYCLE_BLOCKER_CALIBRATING | (calibration->refused ? UNICYCLE_BLOCKER_MOVED : 0);
}

#endif
