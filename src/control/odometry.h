/* Where the robot is, from the rolling wheel's encoder and the gyro's yaw. */
#ifndef UNICYCLE_ODOMETRY_H
#define UNICYCLE_ODOMETRY_H

#include <unicycle/state.h>

typedef struct unicycle_odometry {
    int64_t count_before;
    float pitch_before_rad;
    float yaw_before_rad;
    float heading[2]; /* a unit vector */
    /* What rounding has left out of the state's sums. */
    float distance_carry_m;
    float position_carry_m[2];
} unicycle_odometry;

/* Makes this place the origin, and this heading the x axis. */
void unicycle_odometry_start(unicycle_odometry *odometry, unicycle_state *state);

/* Updates the state's distance and position, and returns the distance rolled in this tick. */
float unicycle_odometry_step(unicycle_odometry *odometry, float wheel_radius_m,
                             uint32_t counts_per_turn, unicycle_state *state);

#endif
