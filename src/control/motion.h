/* Turns motion commands into the references that the balancing gains follow, and keeps odometry. */
#ifndef UNICYCLE_MOTION_H
#define UNICYCLE_MOTION_H

#include "obstacle_detector.h"
#include "odometry.h"
#include "position_loop.h"
#include "steering.h"

typedef struct unicycle_motion {
    float wheel_radius_m;
    float fence_m; /* the radius of a circle round the place of arming; 0 for none */
    unicycle_odometry odometry;
    unicycle_position_loop position_loop;
    unicycle_obstacle_detector obstacle;
    unicycle_steering steering;
} unicycle_motion;

/* Holds the place where the robot is. Set `wheel_radius_m` and `fence_m` first. */
void unicycle_motion_start(unicycle_motion *motion, unicycle_state *state);

/* Holds the place where the robot has got up. The odometry, and so the fence, go on. */
void unicycle_motion_resume(unicycle_motion *motion, uint32_t counts_per_turn,
                            unicycle_state *state);

/* The first two replace each other, and a turn replaces a turn. A journey to a place waits while
 * the robot turns; a speed goes on. */
void unicycle_motion_go_to(unicycle_motion *motion, unicycle_state *state, float distance_m);
void unicycle_motion_drive(unicycle_motion *motion, unicycle_state *state, float speed_mps);
void unicycle_motion_turn(unicycle_motion *motion, unicycle_state *state, float angle_rad);

/* Keeps a speed and a yaw rate. Any later command ends the rate. */
void unicycle_motion_steer(unicycle_motion *motion, unicycle_state *state, float speed_mps,
                           float rate_radps);

/* Writes the motion status to the state. */
void unicycle_motion_report(const unicycle_motion *motion, unicycle_state *state);

/* Whether a journey to `distance_m` would end outside the fence. */
bool unicycle_motion_is_beyond_fence(const unicycle_motion *motion, const unicycle_state *state,
                                     float distance_m);

/* Updates the state's odometry and motion status, and writes this tick's references. At an
 * obstacle it also takes back the trim of the balance point. */
void unicycle_motion_step(unicycle_motion *motion, const unicycle_axis_control axes[UNICYCLE_AXES],
                          unicycle_settings *settings, unicycle_state *state,
                          unicycle_reference references[UNICYCLE_AXES]);

#endif
