#include "motion.h"

#include "scalar.h"
#include "tune.h"

#include <string.h>

#define BANDWIDTH_PER_S TUNE(BW, 1.5f)
#define DAMPING TUNE(ZETA, 0.9f)
#define SPEED_SMOOTHING_S 0.04f
#define RAMP_MPS2 0.25f
#define MAX_LAG_M 0.3f
#define MAX_LEAN_RAD 0.1f

void unicycle_motion_start(unicycle_motion *motion, unicycle_state *state) {
    *motion = (unicycle_motion){
        .wheel_radius_m = motion->wheel_radius_m,
        .count_before = state->estimate.wheel_count[UNICYCLE_ROLLING],
        .pitch_before_rad = state->estimate.angle_rad[UNICYCLE_PITCH],
    };
    state->motion = UNICYCLE_MOTION_HOLDING;
    state->distance_m = 0.0f;
    state->position_m[0] = 0.0f;
    state->position_m[1] = 0.0f;
}

void unicycle_motion_go_to(unicycle_motion *motion, unicycle_state *state, float distance_m) {
    motion->tracks_speed = false;
    motion->goal = distance_m - state->distance_m - motion->lag_m;
    state->motion = UNICYCLE_MOTION_DRIVING;
}

void unicycle_motion_drive(unicycle_motion *motion, unicycle_state *state, float speed_mps) {
    motion->tracks_speed = true;
    motion->goal = speed_mps;
    state->motion = UNICYCLE_MOTION_DRIVING;
}

void unicycle_motion_turn(unicycle_motion *motion, unicycle_state *state, float angle_rad) {
    (void)motion;
    (void)angle_rad;
    state->motion = UNICYCLE_MOTION_CANNOT_TURN;
}

/* The wheel turns against the chassis, so the chassis's own pitching adds to what it rolls. */
static float measure_step_m(unicycle_motion *motion, const unicycle_axis_control *rolling,
                            const unicycle_estimate *estimate) {
    const int32_t counts =
        (int32_t)(estimate->wheel_count[UNICYCLE_ROLLING] - motion->count_before);
    const float turned_rad =
        2.0f * UNICYCLE_PI * (float)counts / (float)rolling->wheel.counts_per_turn +
        estimate->angle_rad[UNICYCLE_PITCH] - motion->pitch_before_rad;
    motion->count_before = estimate->wheel_count[UNICYCLE_ROLLING];
    motion->pitch_before_rad = estimate->angle_rad[UNICYCLE_PITCH];
    return motion->wheel_radius_m * turned_rad;
}

/* Moves the ramp on by a tick, and returns its acceleration. */
static float advance_ramp(unicycle_motion *motion, float period_s, float max_speed_mps) {
    float wanted = motion->goal;
    if (!motion->tracks_speed) {
        const float can_stop = sqrtf(RAMP_MPS2 * fabsf(motion->goal));
        wanted = unicycle_limit(1.5f * motion->goal, can_stop);
    }
    const float acceleration = unicycle_limit(
        6.0f * (unicycle_limit(wanted, max_speed_mps) - motion->ramp_mps), RAMP_MPS2);
    motion->ramp_mps += period_s * acceleration;
    motion->lag_m += period_s * motion->ramp_mps;
    if (!motion->tracks_speed) {
        motion->goal -= period_s * motion->ramp_mps;
    }
    return acceleration;
}

void unicycle_motion_step(unicycle_motion *motion, const unicycle_axis_control axes[UNICYCLE_AXES],
                          const unicycle_settings *settings, unicycle_state *state,
                          unicycle_reference references[UNICYCLE_AXES]) {
    const unicycle_axis_control *rolling = &axes[UNICYCLE_ROLLING];
    const unicycle_axis_policy *policy = &settings->policy.axes[UNICYCLE_PITCH];
    const float period_s = rolling->period_s;
    const float step_m = measure_step_m(motion, rolling, &state->estimate);
    state->distance_m += step_m;
    motion->speed_mps += (step_m - period_s * motion->speed_mps) / SPEED_SMOOTHING_S;
    motion->lag_m -= step_m;
    const float ramp_mps2 = advance_ramp(motion, period_s, settings->tuning.max_speed_mps);
    memset(references, 0, UNICYCLE_AXES * sizeof *references);

    const float *body = policy->dynamics[UNICYCLE_BODY];
    const float *wheel = policy->dynamics[UNICYCLE_WHEEL];
    if (body[UNICYCLE_DUTY] == 0.0f) {
        return;
    }
    /* At a steady lean, the motor holds the chassis up and that same torque speeds the robot up. */
    const float duty_per_lean = -body[UNICYCLE_ANGLE] / body[UNICYCLE_DUTY];
    const float mps2_per_lean = unicycle_max(
        motion->wheel_radius_m * (wheel[UNICYCLE_ANGLE] + wheel[UNICYCLE_DUTY] * duty_per_lean),
        0.5f);
    /* The gain already leans against a speed error. */
    const float own_damping =
        mps2_per_lean / motion->wheel_radius_m *
        (policy->gain[UNICYCLE_SPEED] + unicycle_axis_idle_duty(rolling, 1.0f)) /
        (policy->gain[UNICYCLE_ANGLE] + duty_per_lean);
    const float damping = unicycle_max(2.0f * DAMPING * BANDWIDTH_PER_S - own_damping, 0.0f);
    const float acceleration =
        ramp_mps2 + BANDWIDTH_PER_S * BANDWIDTH_PER_S * unicycle_limit(motion->lag_m, MAX_LAG_M) +
        damping * (motion->ramp_mps - motion->speed_mps);

    unicycle_reference *pitch = &references[UNICYCLE_PITCH];
    pitch->state[UNICYCLE_ANGLE] = unicycle_limit(acceleration / mps2_per_lean, MAX_LEAN_RAD);
    pitch->state[UNICYCLE_SPEED] = motion->ramp_mps / motion->wheel_radius_m;
    pitch->duty = duty_per_lean * pitch->state[UNICYCLE_ANGLE] +
                  unicycle_axis_idle_duty(rolling, pitch->state[UNICYCLE_SPEED]);
}
