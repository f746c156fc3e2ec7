#include "world/hand.h"

#include "world/rolling.h"
#include "world/step_limit.h"

#define LONGEST_STEP_US 1000

/* The arm is a critically damped spring of this frequency along the floor. */
#define ARM_RADPS 10.0

/* Beyond this roll the wheel has no rim to stand on. */
#define STEEPEST_ROLL_RAD 1.4

typedef struct path_point {
    vec3 angle, rate, acceleration;
} path_point;

/* The quintic that has no acceleration at either end. */
static path_point path_now(const unicycle_hand *hand) {
    if (hand->elapsed_s >= hand->duration_s) {
        return (path_point){.angle = hand->to_rad};
    }
    const double t = hand->elapsed_s / hand->duration_s;
    const double left = 1.0 - t;
    const vec3 way = vec3_add_scaled(hand->to_rad, -1.0, hand->from_rad);
    const vec3 run = vec3_scale(hand->duration_s, hand->from_radps);
    const vec3 moved = vec3_add_scaled(vec3_scale(t * t * t * (10.0 - 15.0 * t + 6.0 * t * t), way),
                                       t * left * left * left * (1.0 + 3.0 * t), run);
    const vec3 slope =
        vec3_add_scaled(vec3_scale(30.0 * t * t, way), (1.0 - 3.0 * t) * (1.0 + 5.0 * t), run);
    const vec3 bend = vec3_add_scaled(vec3_scale(60.0 - 120.0 * t, way), 60.0 * t - 36.0, run);
    return (path_point){vec3_add(hand->from_rad, moved),
                        vec3_scale(left * left / hand->duration_s, slope),
                        vec3_scale(t * left / (hand->duration_s * hand->duration_s), bend)};
}

static vec3 pitch_axis(const unicycle_attitude *a) {
    return (vec3){0.0, a->cos_roll, -a->sin_roll};
}

static vec3 body_rates(const unicycle_attitude *a, vec3 euler) {
    const vec3 tilting = vec3_add_scaled((vec3){euler.x, 0.0, 0.0}, euler.y, pitch_axis(a));
    return vec3_add_scaled(tilting, euler.z, a->up);
}

static vec3 body_acceleration(const unicycle_attitude *a, const path_point *point) {
    const vec3 rolling = {point->rate.x, 0.0, 0.0};
    const vec3 pitching = vec3_scale(point->rate.y, pitch_axis(a));
    const vec3 yawing = vec3_scale(point->rate.z, a->up);
    const vec3 axes_turning =
        vec3_add(vec3_cross(pitching, rolling), vec3_cross(yawing, vec3_add(rolling, pitching)));
    return vec3_add(body_rates(a, point->acceleration), axes_turning);
}

static void follow_path(const unicycle_hand *hand, unicycle_body_state *state) {
    const path_point point = path_now(hand);
    const unicycle_attitude attitude = attitude_of(point.angle);
    state->angle_rad = point.angle;
    state->rate_radps = body_rates(&attitude, point.rate);
}

static double rolling_rate_radps(const unicycle_body_state *state) {
    return state->rate_radps.y + state->wheel_speed_radps[UNICYCLE_ROLLING];
}

/* The acceleration of a wheel under its motor, its friction and `torque_nm`. */
static double spin_up(const unicycle_hand *hand, const unicycle_plant *plant,
                      const unicycle_body_state *state, size_t wheel, double inertia_kgm2,
                      double torque_nm) {
    const double speed = state->wheel_speed_radps[wheel];
    const double driving = torque_nm + motor_torque_nm(&plant->motors[wheel], speed);
    const double stopping = driving + inertia_kgm2 * speed * 1e6 / (double)hand->physics.step_us;
    return (driving - within(stopping, plant->motors[wheel].friction_nm)) / inertia_kgm2;
}

static double spin_up_in_air(const unicycle_hand *hand, const unicycle_plant *plant,
                             const unicycle_body_state *state, size_t wheel,
                             double chassis_radps2) {
    const double inertia = plant->robot.wheels[wheel].spin_inertia_kgm2;
    return spin_up(hand, plant, state, wheel, inertia, -inertia * chassis_radps2);
}

static double spin_up_on_ground(const unicycle_hand *hand, const unicycle_plant *plant,
                                const unicycle_body_motion *motion,
                                const unicycle_contact *contact) {
    const unicycle_equations equations =
        unicycle_equations_of(plant, &motion->state, motion->up, contact);
    const double inertia = equations.rolling_inertia_kgm2;
    const double arm_nm = -inertia * ARM_RADPS *
                          (ARM_RADPS * hand->rolled_rad + 2.0 * rolling_rate_radps(&motion->state));
    const double torque_nm = arm_nm + equations.rolling_torque_nm -
                             vec3_dot(equations.coupling_kgm2, motion->change.rate_radps);
    return spin_up(hand, plant, &motion->state, UNICYCLE_ROLLING, inertia, torque_nm);
}

static void evaluate(unicycle_physics *self, const unicycle_plant *plant,
                     unicycle_body_motion *motion) {
    const unicycle_hand *hand = (const unicycle_hand *)self;
    const unicycle_body_state *state = &motion->state;
    const path_point point = path_now(hand);
    const unicycle_attitude attitude = attitude_of(point.angle);
    const vec3 acceleration = body_acceleration(&attitude, &point);
    motion->up = attitude.up;
    motion->change.angle_rad = point.rate;
    motion->change.rate_radps = acceleration;

    double *wheels_radps2 = motion->change.wheel_speed_radps;
    wheels_radps2[UNICYCLE_REACTION] =
        spin_up_in_air(hand, plant, state, UNICYCLE_REACTION, acceleration.x);
    unicycle_contact contact = {.drift_mps2 = vec3_scale(UNICYCLE_MPS2_PER_G, attitude.up)};
    if (hand->lifted) {
        wheels_radps2[UNICYCLE_ROLLING] =
            spin_up_in_air(hand, plant, state, UNICYCLE_ROLLING, acceleration.y);
    } else {
        contact = unicycle_contact_of(plant, state, &attitude);
        wheels_radps2[UNICYCLE_ROLLING] = spin_up_on_ground(hand, plant, motion, &contact);
    }
    unicycle_complete_motion(plant, &contact, motion);
}

static void step(unicycle_physics *self, const unicycle_plant *plant, unicycle_body_motion *motion,
                 double duration_s) {
    (void)plant;
    unicycle_hand *hand = (unicycle_hand *)self;
    hand->elapsed_s += duration_s;
    motion->state = unicycle_state_after(&motion->state, &motion->change, duration_s);
    follow_path(hand, &motion->state);
    if (!hand->lifted) {
        hand->rolled_rad += duration_s * rolling_rate_radps(&motion->state);
    }
}

void unicycle_hand_set_down(unicycle_hand *hand, const unicycle_plant *plant,
                            unicycle_body_state *state) {
    if (hand->lifted) {
        const double radius = plant->robot.wheel_radius_m;
        const double wheel = plant->robot.wheels[UNICYCLE_ROLLING].spin_inertia_kgm2;
        const double carried = plant->mass_kg * radius * radius;
        state->wheel_speed_radps[UNICYCLE_ROLLING] -=
            rolling_rate_radps(state) * carried / (wheel + carried);
        hand->lifted = false;
    }
}

void unicycle_hand_take(unicycle_hand *hand, const unicycle_plant *plant,
                        unicycle_body_motion *motion, vec3 to_rad, bool lifted, double duration_s) {
    unicycle_body_state *state = &motion->state;
    const bool steep = fabs(to_rad.x) > STEEPEST_ROLL_RAD ||
                       (duration_s > 0.0 && fabs(state->angle_rad.x) > STEEPEST_ROLL_RAD);
    if (!lifted && !steep) {
        unicycle_hand_set_down(hand, plant, state);
    }
    *hand =
        (unicycle_hand){.physics = {.evaluate = evaluate,
                                    .step = step,
                                    .step_us = unicycle_step_us(&plant->robot, LONGEST_STEP_US)},
                        .from_rad = state->angle_rad,
                        .from_radps = motion->change.angle_rad,
                        .to_rad = to_rad,
                        .duration_s = duration_s,
                        .lifted = lifted || steep};
    follow_path(hand, state);
    state->mast_rad = state->mast_radps = 0.0; /* a hand damps it */
    motion->change.mast_rad = motion->change.mast_radps = 0.0;
}
