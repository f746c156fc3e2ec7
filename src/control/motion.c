#include "motion.h"

#include "../math/scalar.h"
#include "control_tuning.h"

static bool is_turning(const unicycle_motion *motion) {
    return motion->steering.status == UNICYCLE_MOTION_TURNING;
}

void unicycle_motion_report(const unicycle_motion *motion, unicycle_state *state) {
    const bool driving = motion->position_loop.mode != UNICYCLE_POSITION_HOLD;
    if (motion->steering.status != UNICYCLE_MOTION_HOLDING) {
        state->motion = motion->steering.status;
    } else if (motion->obstacle.blocked) {
        state->motion = UNICYCLE_MOTION_BLOCKED;
    } else if (driving) {
        state->motion = UNICYCLE_MOTION_DRIVING;
    } else { /* after a drive, it may still be making up its heading */
        state->motion = motion->steering.active ? UNICYCLE_MOTION_TURNING : UNICYCLE_MOTION_HOLDING;
    }
}

void unicycle_motion_start(unicycle_motion *motion, unicycle_state *state) {
    *motion =
        (unicycle_motion){.wheel_radius_m = motion->wheel_radius_m, .fence_m = motion->fence_m};
    unicycle_odometry_start(&motion->odometry, state);
    unicycle_motion_report(motion, state);
}

void unicycle_motion_resume(unicycle_motion *motion, uint32_t counts_per_turn,
                            unicycle_state *state) {
    *motion = (unicycle_motion){.wheel_radius_m = motion->wheel_radius_m,
                                .fence_m = motion->fence_m,
                                .odometry = motion->odometry};
    (void)unicycle_odometry_step(&motion->odometry, motion->wheel_radius_m, counts_per_turn, state);
    motion->position_loop.goal_m = state->distance_m;
    /* It may still be rolling fast, and to stop at once would take more than the safety angle. */
    motion->position_loop.ramp_mps =
        motion->wheel_radius_m * state->estimate.wheel_speed_radps[UNICYCLE_ROLLING];
    unicycle_motion_report(motion, state);
}

/* The distances at which the line of the heading meets the fence. If it misses the fence, both are
 * where it comes nearest. */
static unicycle_stretch fenced_stretch(const unicycle_motion *motion, const unicycle_state *state) {
    const float *place = state->position_m;
    const float outwards_m = unicycle_dot(place, motion->odometry.heading, 2);
    const float spare_m2 = motion->fence_m * motion->fence_m - unicycle_dot(place, place, 2);
    const float half_m = sqrtf(unicycle_max(outwards_m * outwards_m + spare_m2, 0.0f));
    const float middle_m = state->distance_m - outwards_m;
    return (unicycle_stretch){middle_m - half_m, middle_m + half_m};
}

bool unicycle_motion_is_beyond_fence(const unicycle_motion *motion, const unicycle_state *state,
                                     float distance_m) {
    if (motion->fence_m == 0.0f) {
        return false;
    }
    if (is_turning(motion)) { /* it may end up facing any way */
        return fabsf(distance_m - state->distance_m) > 2.0f * motion->fence_m;
    }
    const unicycle_stretch stretch = fenced_stretch(motion, state);
    return !unicycle_within(distance_m, stretch.from_m, stretch.to_m);
}

void unicycle_motion_step(unicycle_motion *motion, const unicycle_axis_control axes[UNICYCLE_AXES],
                          unicycle_settings *settings, unicycle_state *state,
                          unicycle_reference references[UNICYCLE_AXES]) {
    const unicycle_axis_control *rolling = &axes[UNICYCLE_ROLLING];
    const unicycle_position_loop_input input = {
        .wheel_radius_m = motion->wheel_radius_m,
        .step_m = unicycle_odometry_step(&motion->odometry, motion->wheel_radius_m,
                                         rolling->wheel.counts_per_turn, state),
        .turning = is_turning(motion),
        .held_back = motion->steering.held_back,
        .rocking = motion->steering.active,
    };
    if (motion->position_loop.mode != UNICYCLE_POSITION_HOLD && motion->fence_m > 0.0f) {
        unicycle_position_loop_confine(&motion->position_loop, fenced_stretch(motion, state),
                                       state->distance_m, is_turning(motion));
    }
    references[UNICYCLE_ROLL] = (unicycle_reference){0};
    references[UNICYCLE_PITCH] =
        unicycle_position_loop_step(&motion->position_loop, &input, rolling, settings, state);
    /* A robot that is still learning to stand where it was put wanders and hesitates without any
     * obstacle. */
    if (motion->position_loop.mode == UNICYCLE_POSITION_HOLD &&
        motion->position_loop.goal_m == 0.0f && state->progress.probe_duty[UNICYCLE_PITCH] > 0.0f) {
        motion->obstacle = (unicycle_obstacle_detector){0};
    }
    unicycle_obstacle_detector_step(&motion->obstacle, state->distance_m,
                                    motion->position_loop.lag_m, rolling->period_s,
                                    &settings->policy.axes[UNICYCLE_PITCH].balance_rad);
    const unicycle_position_loop *loop = &motion->position_loop;
    const bool driving =
        loop->mode != UNICYCLE_POSITION_HOLD && fabsf(loop->ramp_mps) > STOPPED_MPS;
    if (motion->steering.active ||
        (driving && unicycle_steering_has_veered(&motion->steering, state->estimate.yaw_rad))) {
        unicycle_steering_step(&motion->steering, axes, settings, &state->estimate,
                               driving ? loop->ramp_mps : 0.0f, references);
        unicycle_position_loop_follow_curve(&motion->position_loop, motion->steering.rate_radps,
                                            motion->steering.goal_rad - state->estimate.yaw_rad,
                                            rolling->period_s);
        if (motion->steering.status == UNICYCLE_MOTION_CANNOT_TURN) {
            /* What was to follow the turn would now lead the wrong way. */
            unicycle_position_loop_drive(&motion->position_loop, 0.0f);
        }
    }
    unicycle_motion_report(motion, state);
}
