#include "position_loop.h"

#include "control_tuning.h"
#include "lean_model.h"

void unicycle_position_loop_go_to(unicycle_position_loop *loop, float distance_m) {
    loop->mode = UNICYCLE_POSITION_GO_TO;
    loop->goal_m = distance_m;
}

void unicycle_position_loop_drive(unicycle_position_loop *loop, float speed_mps) {
    if (speed_mps != 0.0f) {
        loop->mode = UNICYCLE_POSITION_SPEED;
        loop->goal_mps = speed_mps;
    } else if (loop->mode != UNICYCLE_POSITION_HOLD) {
        loop->mode = UNICYCLE_POSITION_STOP;
    }
}

static float top_speed(const unicycle_position_loop_input *input, const unicycle_axis_control *axis,
                       const unicycle_tuning *tuning) {
    const float motor_mps = SPEED_OF_NO_LOAD * tuning->duty_limit[UNICYCLE_ROLLING] *
                            axis->wheel.no_load_speed_radps * input->wheel_radius_m;
    const float steady_mps = (input->rocking ? TURNING_SPEED_OF_CRITICAL : SPEED_OF_CRITICAL) *
                             sqrtf(UNICYCLE_GRAVITY_MPS2 * input->wheel_radius_m);
    return unicycle_min(unicycle_min(motor_mps, steady_mps), tuning->max_speed_mps);
}

static void find_handling(unicycle_handling *robot, const unicycle_position_loop_input *input,
                          const unicycle_axis_control *axis, const unicycle_settings *settings) {
    const unicycle_axis_policy *policy = &settings->policy.axes[UNICYCLE_PITCH];
    const unicycle_tuning *tuning = &settings->tuning;
    const float radius_m = input->wheel_radius_m;
    const unicycle_lean_model model = unicycle_lean_model_of(policy);
    robot->mps2_per_lean = USUAL_MPS2_PER_LEAN;
    robot->duty_per_lean = model.duty_per_lean;
    robot->height_m = USUAL_HEIGHT_OF_RADIUS * radius_m;
    robot->damping_per_s = 2.0f * DAMPING * BANDWIDTH_PER_S;
    robot->max_lean_rad = LEAN_OF_SAFETY_ANGLE * tuning->safety_angle_rad;
    if (unicycle_has_dynamics(policy)) {
        robot->mps2_per_lean = unicycle_max(radius_m * model.wheel_per_lean, MIN_MPS2_PER_LEAN);
        robot->height_m = -radius_m * (model.wheel_per_swing + 1.0f);
        const float lean_per_radps =
            (policy->gain[UNICYCLE_SPEED] + unicycle_axis_idle_duty(axis, 1.0f)) /
            (policy->gain[UNICYCLE_ANGLE] + model.duty_per_lean);
        robot->damping_per_s = unicycle_max(
            robot->damping_per_s - robot->mps2_per_lean * lean_per_radps / radius_m, 0.0f);
        const float duty = LEAN_OF_USABLE_DUTY * unicycle_usable_duty(tuning, UNICYCLE_PITCH);
        robot->max_lean_rad = unicycle_min(duty / fabsf(model.duty_per_lean), robot->max_lean_rad);
    }
    robot->ramp_mps2 =
        unicycle_min(RAMP_SHARE * robot->max_lean_rad * robot->mps2_per_lean, MAX_RAMP_MPS2);
    robot->top_mps = top_speed(input, axis, tuning);
}

/* From this speed, half the ramp's acceleration stops it in time. */
static inline float approach_speed(const unicycle_position_loop *loop, float left_m) {
    return unicycle_limit(RAMP_APPROACH_PER_S * left_m,
                          sqrtf(loop->handling.ramp_mps2 * fabsf(left_m)));
}

/* The speed that the ramp should head for. Ends a stop or a journey when its time has come. */
static float wanted_speed(unicycle_position_loop *loop, float distance_m, bool wait) {
    const bool stopped = fabsf(loop->ramp_mps) < STOPPED_MPS;
    if (loop->mode == UNICYCLE_POSITION_SPEED) {
        return loop->goal_mps;
    }
    if (loop->mode == UNICYCLE_POSITION_STOP) {
        if (stopped) {
            loop->mode = UNICYCLE_POSITION_HOLD;
            loop->goal_m = distance_m;
            loop->lag_m = 0.0f;
        }
        return 0.0f;
    }
    const float left_m = loop->goal_m - distance_m - loop->lag_m;
    if (stopped && fabsf(left_m) < ARRIVED_M) {
        loop->mode = UNICYCLE_POSITION_HOLD;
    }
    if (wait && loop->mode == UNICYCLE_POSITION_GO_TO) {
        return 0.0f;
    }
    return approach_speed(loop, left_m);
}

void unicycle_position_loop_confine(unicycle_position_loop *loop, unicycle_stretch stretch,
                                    float distance_m, bool turning) {
    if (loop->mode == UNICYCLE_POSITION_SPEED) {
        const float end_m = loop->goal_mps > 0.0f ? stretch.to_m : stretch.from_m;
        const float left_m = unicycle_sign(loop->goal_mps) * (end_m - distance_m - loop->lag_m);
        if (approach_speed(loop, left_m) <
            unicycle_min(fabsf(loop->goal_mps), loop->handling.top_mps)) {
            unicycle_position_loop_go_to(loop, end_m);
        }
    } else if (loop->mode == UNICYCLE_POSITION_GO_TO && !turning) {
        loop->goal_m = unicycle_min(unicycle_max(loop->goal_m, stretch.from_m), stretch.to_m);
    }
}

void unicycle_position_loop_follow_curve(unicycle_position_loop *loop, float yaw_radps,
                                         float yaw_lag_rad, float period_s) {
    if (loop->mode != UNICYCLE_POSITION_SPEED || yaw_radps == 0.0f ||
        fabsf(yaw_lag_rad) > LOST_PATH_RAD) {
        loop->aside_m = 0.0f;
        return;
    }
    const float drift_mps = loop->ramp_mps * yaw_lag_rad - yaw_radps * loop->lag_m;
    loop->aside_m = unicycle_limit(loop->aside_m + period_s * drift_mps, MAX_LAG_M);
    loop->lag_m += period_s * yaw_radps * loop->aside_m;
}

/* Returns the ramp's acceleration. It never gets far from the robot, so nothing winds up: it
 * waits for one that is blocked, and is dragged along by one that is pushed. */
static float advance_ramp(unicycle_position_loop *loop, float wanted_mps, float period_s,
                          float step_m) {
    const float lag_m = loop->lag_m + period_s * loop->ramp_mps - step_m;
    loop->lag_m = unicycle_limit(lag_m, MAX_LAG_M);
    const bool left_behind = loop->lag_m != lag_m && lag_m * wanted_mps > 0.0f;
    const float acceleration =
        unicycle_limit(RAMP_RESPONSE_PER_S * ((left_behind ? 0.0f : wanted_mps) - loop->ramp_mps),
                       loop->handling.ramp_mps2);
    loop->ramp_mps += period_s * acceleration;
    return acceleration;
}

unicycle_reference unicycle_position_loop_step(unicycle_position_loop *loop,
                                               const unicycle_position_loop_input *input,
                                               const unicycle_axis_control *axis,
                                               const unicycle_settings *settings,
                                               const unicycle_state *state) {
    const unicycle_handling *robot = &loop->handling;
    if (loop->ticks++ % HANDLING_TICKS == 0) {
        find_handling(&loop->handling, input, axis, settings);
    }
    const float pace = loop->mode == UNICYCLE_POSITION_GO_TO ? 1.0f - input->held_back : 1.0f;
    const float wanted_mps = unicycle_limit(wanted_speed(loop, state->distance_m, input->turning),
                                            pace * robot->top_mps);
    const float planned_mps2 = advance_ramp(loop, wanted_mps, axis->period_s, input->step_m);

    /* The wheel darts to and fro to balance the body. The loop watches the body instead. */
    const float lean_rad = state->estimate.angle_rad[UNICYCLE_PITCH] -
                           settings->policy.axes[UNICYCLE_PITCH].balance_rad;
    const float swing_mps = robot->height_m * state->estimate.rate_radps[UNICYCLE_PITCH];
    loop->speed_mps +=
        (input->step_m + axis->period_s * (swing_mps - loop->speed_mps)) / SIGNAL_SMOOTHING_S;
    const float acceleration =
        planned_mps2 + robot->damping_per_s * (loop->ramp_mps - loop->speed_mps) +
        BANDWIDTH_PER_S * BANDWIDTH_PER_S * (loop->lag_m - robot->height_m * lean_rad);

    const float angle_rad =
        unicycle_limit(acceleration / robot->mps2_per_lean, robot->max_lean_rad);
    const float speed_radps = loop->ramp_mps / input->wheel_radius_m;
    return (unicycle_reference){
        .state = {angle_rad, 0.0f, speed_radps},
        .duty = robot->duty_per_lean * angle_rad + unicycle_axis_idle_duty(axis, speed_radps),
    };
}
