#include "worlds.h"

#include "support/units.h"

#include <string.h>

unicycle_robot robot_with_ideal_imus(size_t index) {
    unicycle_robot robot = example_robot(index);
    for (size_t i = 0; i < robot.imu_count; i++) {
        unicycle_robot_imu *imu = &robot.imus[i];
        imu->accel_noise_mps2 = imu->gyro_noise_radps = imu->gyro_bias_radps = 0.0;
        imu->latency_s = 0.0;
        imu->rate_hz = 1e4;
    }
    return robot;
}

void remove_friction(unicycle_robot *robot) {
    robot->wheels[UNICYCLE_REACTION].friction_nm = 0.0;
    robot->wheels[UNICYCLE_ROLLING].friction_nm = 0.0;
    robot->spin_friction_m = 0.0;
}

unicycle_robot clamped_robot(void) {
    const unicycle_robot_wheel wheel = {.mass_kg = 0.2,
                                        .spin_inertia_kgm2 = 1e-3,
                                        .transverse_inertia_kgm2 = 6e-4,
                                        .stall_torque_nm = 0.5,
                                        .stall_current_a = 2.0,
                                        .no_load_speed_radps = 40.0,
                                        .drive = UNICYCLE_DRIVE_COAST,
                                        .counts_per_turn = 36000};
    unicycle_robot robot = {.name = "clamped",
                            .chassis_mass_kg = 200.0,
                            .chassis_above_axle_m = -0.075,
                            .chassis_inertia_kgm2 = {100.0, 100.0, 100.0},
                            .wheels = {wheel, wheel},
                            .wheel_radius_m = 0.075,
                            .ground_friction = 1.0,
                            .imu_count = 1,
                            .imus = {{.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                      .rate_hz = 1e4,
                                      .accel_range_mps2 = 20.0,
                                      .gyro_range_radps = 4.0,
                                      .accel_scale = {1, 1, 1}}}};
    robot.wheels[UNICYCLE_REACTION].above_axle_m = 0.16;
    return robot;
}

bool mujoco_is_missing(void) {
    const unicycle_robot robot = clamped_robot();
    unicycle_error error = {""};
    unicycle_world_destroy(unicycle_world_create(&robot, UNICYCLE_PHYSICS_MUJOCO, 1, &error));
    return strstr(error.text, "this build has no MuJoCo") != NULL;
}

mover mover_count(void) {
    static mover count;
    if (count == 0) {
        count = mujoco_is_missing() ? MUJOCO : MUJOCO + 1;
    }
    return count;
}

trial trial_start(const unicycle_robot *robot, unicycle_physics_kind physics, uint64_t seed) {
    unicycle_error error;
    unicycle_world *world = unicycle_world_create(robot, physics, seed, &error);
    if (world == NULL) {
        fail_msg("%s", error.text);
    }
    return (trial){.world = world, .truth = unicycle_world_truth(world)};
}

trial trial_on(const unicycle_robot *robot, mover moved_by) {
    const trial t = trial_start(
        robot, moved_by == MUJOCO ? UNICYCLE_PHYSICS_MUJOCO : UNICYCLE_PHYSICS_BUILTIN, 1);
    if (moved_by != HAND) {
        unicycle_world_release(t.world);
    }
    return t;
}

void trial_end(trial *t) {
    unicycle_world_destroy(t->world);
}

unicycle_inputs trial_run(trial *t, double seconds) {
    t->time_us += unicycle_microseconds(seconds);
    unicycle_world_advance(t->world, t->time_us);
    unicycle_inputs inputs = {0};
    unicycle_world_read(t->world, &inputs);
    return inputs;
}

void trial_let_go_at(trial *t, double roll_rad, double pitch_rad) {
    unicycle_world_hold(t->world, roll_rad, pitch_rad, false, 0.0);
    unicycle_world_release(t->world);
}

void trial_drive(trial *t, double reaction_duty, double rolling_duty) {
    unicycle_world_drive(t->world, UNICYCLE_REACTION, reaction_duty, true);
    unicycle_world_drive(t->world, UNICYCLE_ROLLING, rolling_duty, true);
}

void trial_fault(trial *t, const char *fault) {
    unicycle_error error;
    if (!unicycle_world_fault(t->world, fault, &error)) {
        fail_msg("%s", error.text);
    }
}
