/* What each command of motion.h does to the position loop and the steering. */
#include "motion.h"

/* A turn that was given up is reported until the next command. */
static void accept_command(unicycle_motion *motion, const unicycle_state *state) {
    if (motion->position_loop.mode == UNICYCLE_POSITION_HOLD) {
        unicycle_steering_keep_heading(&motion->steering, state->estimate.yaw_rad);
    }
    if (motion->steering.status != UNICYCLE_MOTION_TURNING) {
        motion->steering.status = UNICYCLE_MOTION_HOLDING;
    }
}

static void end_yaw_rate(unicycle_motion *motion, const unicycle_state *state) {
    if (motion->steering.rate_radps != 0.0f) {
        unicycle_steering_keep_rate(&motion->steering, state->estimate.yaw_rad, 0.0f);
    }
}

void unicycle_motion_go_to(unicycle_motion *motion, unicycle_state *state, float distance_m) {
    accept_command(motion, state);
    end_yaw_rate(motion, state);
    unicycle_position_loop_go_to(&motion->position_loop, distance_m);
    unicycle_motion_report(motion, state);
}

void unicycle_motion_drive(unicycle_motion *motion, unicycle_state *state, float speed_mps) {
    accept_command(motion, state);
    end_yaw_rate(motion, state);
    unicycle_position_loop_drive(&motion->position_loop, speed_mps);
    unicycle_motion_report(motion, state);
}

void unicycle_motion_turn(unicycle_motion *motion, unicycle_state *state, float angle_rad) {
    unicycle_steering_turn(&motion->steering, state->estimate.yaw_rad, angle_rad);
    unicycle_motion_report(motion, state);
}

void unicycle_motion_steer(unicycle_motion *motion, unicycle_state *state, float speed_mps,
                           float rate_radps) {
    accept_command(motion, state);
    unicycle_steering_keep_rate(&motion->steering, state->estimate.yaw_rad, rate_radps);
    unicycle_position_loop_drive(&motion->position_loop, speed_mps);
    unicycle_motion_report(motion, state);
}
