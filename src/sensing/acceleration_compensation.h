/* Takes the robot's own acceleration out of the accelerometer's reading, and notices when the
 * rolling wheel's encoder no longer tells how the robot moves. */
#ifndef UNICYCLE_ACCELERATION_COMPENSATION_H
#define UNICYCLE_ACCELERATION_COMPENSATION_H

#include "imu_array.h"

#include <unicycle/tilt.h>

typedef struct unicycle_acceleration_compensation {
    float wheel_radius_m;
    float tolerance_mps; /* the mismatch that encoder steps and tilt error explain */
    vec3 velocity_mps;   /* of the IMU, in the body frame, a tick ago */
    float mismatch_mps;  /* forward speed by accelerometer less that by encoder; it fades */
    float passed_mps;    /* how much of that the tilt filter has been given */
    float surge_mps2;    /* the recent peak of the forward acceleration */
    float mismatch_s;    /* how long the mismatch has been beyond its limit */
    float distrust_s;    /* the time for which the tilt filter is left to the gyro */
    float coasted_s;     /* how long it has been */

    /* The verdict on the latest tick. */
    bool impact;
    bool slipping;
} unicycle_acceleration_compensation;

void unicycle_acceleration_compensation_init(unicycle_acceleration_compensation *self,
                                             const unicycle_config *config);

/* Gravity as the IMU would read it if the robot did not accelerate. Unless `comparable`, the last
 * tick is unknown, long ago or from other IMUs, and this one only makes a new start. */
vec3 unicycle_acceleration_compensation_remove(unicycle_acceleration_compensation *self,
                                               const unicycle_imu_array *imu,
                                               const unicycle_tilt *tilt, float wheel_speed_radps,
                                               float dt_s, bool comparable);

#endif
