#include "worlds.h"

#include "support/units.h"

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

trial trial_start(const unicycle_robot *robot, unicycle_physics_kind physics, uint64_t seed) {
    unicycle_error error;
    unicycle_world *world = unicycle_world_create(robot, physics, seed, &error);
    if (world == NULL) {
        fail_msg("%s", error.text);
    }
    return (trial){.world = world, .truth = unicycle_world_truth(world)};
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
