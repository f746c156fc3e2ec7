/* Turns motion commands into the references that the balancing gains follow, and keeps odometry. */
#ifndef UNICYCLE_MOTION_H
#define UNICYCLE_MOTION_H

#include "axis.h"

typedef struct unicycle_motion {
    float wheel_radius_m;
    int64_t count_before;
    float pitch_before_rad;
    float speed_mps; /* measured and smoothed */

    bool tracks_speed;
    float goal;     /* a speed if `tracks_speed`, else the distance left for the ramp */
    float ramp_mps; /* the speed that the robot should have now */
    float lag_m;    /* how far it is behind the ramp */
} unicycle_motion;

/* Holds the place where the robot is. */
void unicycle_motion_start(unicycle_motion *motion, unicycle_state *state);

void unicycle_motion_go_to(unicycle_motion *motion, unicycle_state *state, float distance_m);
void unicycle_motion_drive(unicycle_motion *motion, unicycle_state *state, float speed_mps);
void unicycle_motion_turn(unicycle_motion *motion, unicycle_state *state, float angle_rad);

/* Updates the state's odometry and motion status, and writes this tick's references. */
void unicycle_motion_step(unicycle_motion *motion, const unicycle_axis_control axes[UNICYCLE_AXES],
                          const unicycle_settings *settings, unicycle_state *state,
                          unicycle_reference references[UNICYCLE_AXES]);

#endif
