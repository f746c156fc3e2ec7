/* Turns raw inputs into the estimate, and judges the sensors' health. */
#ifndef UNICYCLE_SENSING_H
#define UNICYCLE_SENSING_H

#include "acceleration_compensation.h"
#include "gyro_calibration.h"
#include "wheels.h"

typedef struct unicycle_sensing {
    unicycle_imu_channel *channels;
    size_t imu_count;

    /* The verdict on the latest tick. */
    uint32_t blockers; /* UNICYCLE_BLOCKER_NO_IMU, _CALIBRATING and _MOVED */
    bool suspect;      /* a sample was bad or stale, or an impact: nothing to learn from */
    bool slipping;     /* the rolling wheel's encoder and the accelerometers disagree */

    bool was_armed;
    unicycle_wheels wheels;
    unicycle_imu_array imu;
    unicycle_acceleration_compensation compensation;
    unicycle_tilt tilt;
    unicycle_gyro_calibration calibration;
} unicycle_sensing;

/* `channels` has one entry for each of the config's IMUs. */
unicycle_status unicycle_sensing_init(unicycle_sensing *sensing, unicycle_imu_channel *channels,
                                      const unicycle_config *config);

/* Reads the state's `dt_s`, `armed` and `motion`; updates its `estimate` and the IMU counters.
 * A finished gyro calibration writes its offsets to `settings`. */
void unicycle_sensing_step(unicycle_sensing *sensing, unicycle_settings *settings,
                           const unicycle_inputs *inputs, unicycle_state *state);

/* Starts the tilt as if the robot had been held still, reading `gravity_mps2`. */
unicycle_status unicycle_sensing_settle(unicycle_sensing *sensing, const float gravity_mps2[3]);

/* Starts the gyro calibration again. Call it when the settings' gyro offsets are replaced. */
void unicycle_sensing_recalibrate(unicycle_sensing *sensing);

#endif
