/* Forwards and backwards: a ramp runs to the goal, and the robot leans so as to keep up with it. */
#ifndef UNICYCLE_POSITION_LOOP_H
#define UNICYCLE_POSITION_LOOP_H

#include "axis.h"

typedef enum unicycle_position_loop_mode {
    UNICYCLE_POSITION_HOLD,  /* at the goal */
    UNICYCLE_POSITION_GO_TO, /* on the way to it */
    UNICYCLE_POSITION_SPEED, /* keeping a speed */
    UNICYCLE_POSITION_STOP   /* the goal is wherever the ramp comes to rest */
} unicycle_position_loop_mode;

/* How the robot answers a lean, and what may be asked of it. */
typedef struct unicycle_handling {
    float mps2_per_lean;
    float duty_per_lean;
    float height_m; /* above the axle, of the point whose acceleration depends on the lean alone */
    float damping_per_s; /* what the position loop must add to the gain's own */
    float max_lean_rad;
    float ramp_mps2;
    float top_mps;
} unicycle_handling;

/* All zero holds the distance 0. */
typedef struct unicycle_position_loop {
    unicycle_position_loop_mode mode;
    float goal_m;    /* the distance to hold or to go to */
    float goal_mps;  /* the speed to keep */
    float ramp_mps;  /* the speed that the robot should have now */
    float lag_m;     /* how far the wheel is behind the ramp */
    float aside_m;   /* how far the path of a curve is to the left of the robot */
    float speed_mps; /* of the body, smoothed */
    unicycle_handling handling;
    unsigned ticks;
} unicycle_position_loop;

/* One tick's news. */
typedef struct unicycle_position_loop_input {
    float wheel_radius_m;
    float step_m;    /* rolled since the tick before */
    bool turning;    /* a journey waits */
    float held_back; /* the share of its top speed that a journey gives up, to hold its heading */
    bool rocking;    /* the top speed is lower */
} unicycle_position_loop_input;

/* A range of the distance rolled. */
typedef struct unicycle_stretch {
    float from_m, to_m;
} unicycle_stretch;

void unicycle_position_loop_go_to(unicycle_position_loop *loop, float distance_m);
void unicycle_position_loop_drive(unicycle_position_loop *loop, float speed_mps);

/* Ends a journey within `stretch`, and makes one to its end of a speed that must brake for it. */
void unicycle_position_loop_confine(unicycle_position_loop *loop, unicycle_stretch stretch,
                                    float distance_m, bool turning);

/* Returns the reference for pitch. */
unicycle_reference unicycle_position_loop_step(unicycle_position_loop *loop,
                                               const unicycle_position_loop_input *input,
                                               const unicycle_axis_control *axis,
                                               const unicycle_settings *settings,
                                               const unicycle_state *state);

/* Call it in each tick that steers, with the commanded yaw rate and the heading's lag behind it. A
 * lag takes the robot off its path. As the path turns, that miss comes to lie ahead or behind, and
 * so the loop makes it up. */
void unicycle_position_loop_follow_curve(unicycle_position_loop *loop, float yaw_radps,
                                         float yaw_lag_rad, float period_s);

#endif
