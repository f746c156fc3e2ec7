/* Time, and who moves the robot: its physics, a hand or the floor. */
#include "robot/rising.h"
#include "world/corners.h"
#include "world/noise.h"
#include "world/parts.h"
#include "world/rolling.h"
#include "world/step_limit.h"

#include <stdlib.h>

/* A chassis without rest angles stops within this time and angle of meeting the floor. */
#define IMPACT_S 0.02
#define IMPACT_RAD 0.1

/* One with them stops in the same way only where the physics cannot follow: if it tumbles on to
 * this angle, or is let go this far beyond its rest. It touches the floor within the last. */
#define TUMBLED_RAD 1.5
#define SUNK_RAD 0.2
#define TOUCHING_RAD 0.01

/* Keeps absurd pushes within what one step can follow. */
#define FASTEST_PUSH_RADPS 100.0

static void couple(unicycle_world *world) {
    unicycle_drivetrains_couple(world->drivetrains, &world->plant, &world->motion.state,
                                1e-6 * (double)world->mover->step_us);
}

static void evaluate(unicycle_world *world) {
    if (!world->evaluated) {
        couple(world);
        world->mover->evaluate(world->mover, &world->plant, &world->motion);
        world->evaluated = true;
    }
}

static bool is_held(const unicycle_world *world) {
    return world->mover == &world->hand.physics;
}

/* The Euler angles at which the present rates, braked smoothly over `duration_s`, end. */
static vec3 coasting_end_rad(unicycle_world *world, double duration_s) {
    evaluate(world);
    return vec3_add_scaled(world->motion.state.angle_rad, 0.5 * duration_s,
                           world->motion.change.angle_rad);
}

static void take_hold(unicycle_world *world, vec3 to_rad, bool lifted, double duration_s) {
    unicycle_hand_take(&world->hand, &world->plant, &world->motion, to_rad, lifted, duration_s);
    world->mover = &world->hand.physics;
    world->evaluated = false;
}

static bool has_corner_within(const unicycle_world *world, double clearance_rad) {
    const unicycle_robot *robot = &world->plant.robot;
    return has_corners(robot) &&
           corner_clearance_rad(robot, attitude_of(world->motion.state.angle_rad).up) <
               clearance_rad;
}

static bool must_stop(const unicycle_world *world) {
    const vec3 angle = world->motion.state.angle_rad;
    const double limit_rad =
        has_corners(&world->plant.robot) ? TUMBLED_RAD : UNICYCLE_USUAL_REST_RAD;
    return fabs(angle.x) > limit_rad || fabs(angle.y) > limit_rad;
}

static void come_to_rest(unicycle_world *world) {
    evaluate(world);
    const vec3 rates = world->motion.change.angle_rad;
    const double braking_rad = 0.5 * IMPACT_S * hypot(rates.x, rates.y);
    const double duration_s = IMPACT_S * IMPACT_RAD / fmax(braking_rad, IMPACT_RAD);
    take_hold(world, coasting_end_rad(world, duration_s), true, duration_s);
    world->fallen = true;
}

static void run_imus(unicycle_world *world, uint64_t until_us) {
    for (size_t i = 0; i < world->plant.robot.imu_count; i++) {
        unicycle_sim_imu_run(&world->imus[i], &world->motion, world->motion_us, until_us);
    }
}

static void step_to(unicycle_world *world, uint64_t time_us) {
    evaluate(world);
    run_imus(world, time_us);
    const double duration_s = 1e-6 * (double)(time_us - world->motion_us);
    for (size_t i = 0; i < world->plant.robot.imu_count; i++) {
        unicycle_sim_imu_filter(&world->imus[i], &world->motion, duration_s);
    }
    world->mover->step(world->mover, &world->plant, &world->motion, duration_s);
    unicycle_drivetrains_step(world->drivetrains, &world->plant, &world->motion.state, duration_s);
    world->motion_us = time_us;
    world->evaluated = false;
    if (time_us >= world->slippery_until_us) {
        world->plant.robot.ground_friction = world->dry_friction;
    }
    if (!is_held(world) && must_stop(world)) {
        come_to_rest(world);
    }
}

static void publish_truth(unicycle_world *world) {
    const unicycle_body_motion *motion = &world->motion;
    unicycle_body_state state = motion->state;
    const double ahead_s = 1e-6 * (double)(world->now_us - world->motion_us);
    if (ahead_s > 0.0) {
        state = unicycle_state_after(&state, &motion->change, ahead_s);
    }
    const unicycle_attitude attitude = attitude_of(state.angle_rad);
    vec3 rates = euler_rates(&attitude, state.rate_radps);
    if (is_held(world)) {
        /* A hand may go where Euler rates cannot be had from the body rates. */
        evaluate(world);
        rates = motion->change.angle_rad;
    }
    world->truth = (unicycle_truth){
        .angle_rad = {state.angle_rad.x, state.angle_rad.y},
        .rate_radps = {rates.x, rates.y},
        .yaw_rad = state.angle_rad.z,
        .yaw_rate_radps = rates.z,
        .wheel_speed_radps = {state.wheel_speed_radps[0], state.wheel_speed_radps[1]},
        .position_m = {state.position_m[0], state.position_m[1]},
        .slip_mps = motion->slip_mps,
        .on_its_side = is_held(world)
                           ? world->fallen && world->hand.elapsed_s >= world->hand.duration_s
                           : has_corner_within(world, TOUCHING_RAD),
    };
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_drivetrain *drivetrain = &world->drivetrains[i];
        world->shaft_angle_rad[i] = has_gears(&world->plant.robot.wheels[i])
                                        ? motion->state.wheel_angle_rad[i] + drivetrain->twist_rad +
                                              ahead_s * drivetrain->shaft_speed_radps
                                        : state.wheel_angle_rad[i];
    }
}

void unicycle_world_advance(unicycle_world *world, uint64_t time_us) {
    if (time_us <= world->now_us) {
        return;
    }
    while (time_us - world->motion_us >= world->mover->step_us) {
        step_to(world, world->motion_us + world->mover->step_us);
    }
    if (time_us > world->motion_us) {
        evaluate(world);
        run_imus(world, time_us);
    }
    world->now_us = time_us;
    publish_truth(world);
}

void unicycle_world_split_step(unicycle_world *world) {
    if (world->now_us > world->motion_us) {
        step_to(world, world->now_us);
    }
    world->evaluated = false;
}

void unicycle_world_power_motors(unicycle_world *world) {
    unicycle_harness_power_motors(&world->harness, &world->plant.robot, world->drivetrains);
    couple(world);
}

void unicycle_world_begin_change(unicycle_world *world) {
    unicycle_world_split_step(world);
    publish_truth(world);
}

void unicycle_world_end_change(unicycle_world *world) {
    unicycle_plant_update(&world->plant);
    unicycle_world_power_motors(world);
    if (world->mover->update != NULL) {
        world->mover->update(world->mover, &world->plant, &world->motion.state);
    }
    world->evaluated = false;
    publish_truth(world);
}

void unicycle_world_hold(unicycle_world *world, double roll_rad, double pitch_rad, bool lifted,
                         double duration_s) {
    unicycle_world_begin_change(world);
    const vec3 to_rad = {roll_rad, pitch_rad, coasting_end_rad(world, duration_s).z};
    take_hold(world, to_rad, lifted, duration_s);
    world->fallen = false;
    unicycle_world_end_change(world);
}

void unicycle_world_carry_back(unicycle_world *world) {
    unicycle_world_begin_change(world);
    world->motion.state.position_m[0] = 0.0;
    world->motion.state.position_m[1] = 0.0;
    world->motion.state.angle_rad.z = 0.0;
    world->hand.from_rad.z = 0.0;
    world->hand.to_rad.z = 0.0;
    unicycle_world_end_change(world);
}

void unicycle_world_stop_wheels(unicycle_world *world) {
    unicycle_world_begin_change(world);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        world->motion.state.wheel_speed_radps[i] = 0.0;
        world->drivetrains[i].shaft_speed_radps = 0.0;
    }
    world->hand.rolled_rad = 0.0;
    unicycle_world_end_change(world);
}

void unicycle_world_turn_wheel(unicycle_world *world, size_t wheel, double angle_rad) {
    unicycle_world_begin_change(world);
    world->motion.state.wheel_angle_rad[wheel] += angle_rad;
    unicycle_world_end_change(world);
}

void unicycle_world_release(unicycle_world *world) {
    if (!is_held(world) || world->fallen) {
        return;
    }
    unicycle_world_begin_change(world);
    if (must_stop(world) || has_corner_within(world, -SUNK_RAD)) {
        come_to_rest(world);
    } else {
        unicycle_hand_set_down(&world->hand, &world->plant, &world->motion.state);
        world->mover = world->mujoco != NULL ? world->mujoco : &world->builtin;
        if (world->mover->place != NULL) {
            world->mover->place(world->mover, &world->plant, &world->motion.state);
        }
    }
    unicycle_world_end_change(world);
}

void unicycle_world_push(unicycle_world *world, double roll_rate_radps, double pitch_rate_radps) {
    unicycle_world_begin_change(world);
    if (!is_held(world)) {
        unicycle_body_state *state = &world->motion.state;
        const vec3 before = state->rate_radps;
        state->rate_radps.x = within(before.x + roll_rate_radps, FASTEST_PUSH_RADPS);
        state->rate_radps.y = within(before.y + pitch_rate_radps, FASTEST_PUSH_RADPS);
        state->wheel_speed_radps[UNICYCLE_REACTION] -= state->rate_radps.x - before.x;
        state->wheel_speed_radps[UNICYCLE_ROLLING] -= state->rate_radps.y - before.y;
    }
    unicycle_world_end_change(world);
}

static bool build(unicycle_world *world, unicycle_physics_kind physics, unicycle_error *error) {
    unicycle_robot *robot = &world->plant.robot;
    if (!unicycle_check_limits(robot, error)) {
        return false;
    }
    uint64_t random = noise_stream(world->seed, BALANCE_STREAM);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        world->balance_error_rad[i] = robot->balance_error_rad * noise_uniform(&random);
        /* Settled now, or the gears would soften as the supply sags. */
        robot->wheels[i].gear_stiffness_nm_per_rad = gear_stiffness_nm_per_rad(&robot->wheels[i]);
    }
    unicycle_plant_update(&world->plant);
    if (robot->balance_error_rad > 0.0) {
        unicycle_plant_offset_centre(&world->plant, world->balance_error_rad[UNICYCLE_ROLL],
                                     world->balance_error_rad[UNICYCLE_PITCH]);
        unicycle_plant_update(&world->plant);
    }
    world->builtin = unicycle_builtin_physics(&world->plant);
    for (size_t i = 0; i < robot->imu_count; i++) {
        if (!unicycle_sim_imu_fits(robot->imus[i].rate_hz, robot->imus[i].latency_s)) {
            return unicycle_fail(error,
                                 "%s: imu%zu needs a rate of 1 to 100000 Hz and a latency of at "
                                 "most %d samples to be simulated",
                                 robot->name, i + 1, IMU_SAMPLES_UNDER_WAY);
        }
        unicycle_sim_imu_init(&world->imus[i], &robot->imus[i],
                              noise_stream(world->seed, FIRST_IMU_STREAM + i));
    }
    if (physics == UNICYCLE_PHYSICS_MUJOCO) {
        world->mujoco = unicycle_mujoco_create(&world->plant, error);
        return world->mujoco != NULL;
    }
    return true;
}

unicycle_world *unicycle_world_create(const unicycle_robot *robot, unicycle_physics_kind physics,
                                      uint64_t seed, unicycle_error *error) {
    unicycle_world *world = calloc(1, sizeof *world);
    if (world == NULL) {
        unicycle_fail(error, "out of memory");
        return NULL;
    }
    world->seed = seed;
    world->plant.robot = *robot;
    world->dry_friction = robot->ground_friction;
    if (!build(world, physics, error)) {
        free(world);
        return NULL;
    }
    take_hold(world, (vec3){0}, false, 0.0);
    publish_truth(world);
    return world;
}

void unicycle_world_destroy(unicycle_world *world) {
    if (world != NULL) {
        unicycle_mujoco_destroy(world->mujoco);
        free(world);
    }
}

const unicycle_truth *unicycle_world_truth(const unicycle_world *world) {
    return &world->truth;
}

const unicycle_robot *unicycle_world_robot(const unicycle_world *world) {
    return &world->plant.robot;
}
