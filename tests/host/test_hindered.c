/* The whole controller on a robot whose two axes are planar, and that meets a kerb or is carried.
 * The simulator has no obstacles, and its hand is steady. */
#include "robot/design.h"
#include "worlds.h"

#include <math.h>
#include <unicycle/controller.h>

#define STEPS_PER_TICK 50
#define KERB_N_PER_M 2e4
#define KERB_N_PER_MPS 100.0
#define CREEP_RADPS 0.05

enum {
    CELLS = UNICYCLE_CONTROLLER_CELLS(1, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION)
};

typedef struct street {
    unicycle_robot robot;
    unicycle_cell memory[CELLS];
    unicycle_controller *controller;
    unicycle_inputs inputs;
    unicycle_outputs outputs;
    uint64_t seed;
    double kerb_m;
    double slope_n;     /* a steady force against it */
    double friction_nm; /* of the motor */
    double place_m, speed_mps, pitch_rad, rate_radps;
    double farthest_m;
    unicycle_axis_policy roll_design;
    double roll_rad, roll_radps, roll_radps2, flywheel_rad, flywheel_radps;
} street;

static double motor_torque(const street *scene) {
    const unicycle_robot_wheel *wheel = &scene->robot.wheels[UNICYCLE_ROLLING];
    const double spin = scene->speed_mps / scene->robot.wheel_radius_m - scene->rate_radps;
    return wheel->stall_torque_nm *
           (scene->outputs.duty[UNICYCLE_ROLLING] - spin / wheel->no_load_speed_radps);
}

/* The rolling model of unicycle/model.h, with the kerb's force on the axle. */
static void move(street *scene, double step_s) {
    const unicycle_robot *robot = &scene->robot;
    const unicycle_robot_wheel *wheel = &robot->wheels[UNICYCLE_ROLLING];
    const unicycle_robot_wheel *top = &robot->wheels[UNICYCLE_REACTION];
    const double radius = robot->wheel_radius_m;
    const double chassis_moment = robot->chassis_mass_kg * robot->chassis_above_axle_m;
    const double top_moment = top->mass_kg * top->above_axle_m;
    const double moment = chassis_moment + top_moment;
    const double inertia = robot->chassis_inertia_kgm2[1] + top->transverse_inertia_kgm2 +
                           chassis_moment * robot->chassis_above_axle_m +
                           top_moment * top->above_axle_m;
    const double mass = robot->chassis_mass_kg + top->mass_kg + wheel->mass_kg +
                        wheel->spin_inertia_kgm2 / (radius * radius);

    const double spin_radps = scene->speed_mps / radius - scene->rate_radps;
    const double torque = motor_torque(scene) - scene->friction_nm * tanh(spin_radps / CREEP_RADPS);
    const double dent_m = scene->place_m - scene->kerb_m;
    const double kerb = dent_m > 0 ? KERB_N_PER_M * dent_m + KERB_N_PER_MPS * scene->speed_mps : 0;
    const double force = torque / radius - fmax(kerb, 0.0) - scene->slope_n;
    const double toppling = moment * GRAVITY_MPS2 * scene->pitch_rad - torque;
    const double per_determinant = step_s / (mass * inertia - moment * moment);
    scene->speed_mps += per_determinant * (inertia * force - moment * toppling);
    scene->rate_radps += per_determinant * (mass * toppling - moment * force);
    scene->place_m += step_s * scene->speed_mps;
    scene->pitch_rad += step_s * scene->rate_radps;
    scene->farthest_m = fmax(scene->farthest_m, scene->place_m);
}

/* Roll follows the design's linear model. */
static void sway(street *scene, double step_s) {
    double gains[2];
    for (size_t i = 0; i < 2; i++) {
        const float *row = scene->roll_design.dynamics[i];
        gains[i] = row[0] * scene->roll_rad + row[2] * scene->flywheel_radps +
                   row[3] * scene->outputs.duty[UNICYCLE_REACTION];
    }
    scene->roll_radps2 = gains[0];
    scene->roll_radps += step_s * gains[0];
    scene->flywheel_radps += step_s * gains[1];
    scene->roll_rad += step_s * scene->roll_radps;
    scene->flywheel_rad += step_s * scene->flywheel_radps;
}

static void sense(street *scene, double axle_mps2) {
    unicycle_inputs *inputs = &scene->inputs;
    const double pitch = scene->pitch_rad;
    inputs->time_us += (uint64_t)llround(scene->robot.period_s * 1e6);
    inputs->imus[0] = (unicycle_imu_sample){
        .time_us = inputs->time_us,
        .accel_mps2 = {(float)(axle_mps2 * cos(pitch) - GRAVITY_MPS2 * sin(pitch)),
                       (float)(0.01 * random_normal(&scene->seed) + GRAVITY_MPS2 * scene->roll_rad -
                               scene->robot.wheel_radius_m * scene->roll_radps2),
                       (float)(axle_mps2 * sin(pitch) + GRAVITY_MPS2 * cos(pitch))},
        .gyro_radps = {(float)(scene->roll_radps * cos(pitch)), (float)scene->rate_radps,
                       (float)(scene->roll_radps * sin(pitch))},
    };
    const double turns = (scene->place_m / scene->robot.wheel_radius_m - pitch) / (360.0 * DEGREE);
    inputs->encoders[UNICYCLE_ROLLING] =
        (uint16_t)llround(turns * scene->robot.wheels[UNICYCLE_ROLLING].counts_per_turn);
    inputs->encoders[UNICYCLE_REACTION] =
        (uint16_t)llround(scene->flywheel_rad / (360.0 * DEGREE) *
                          scene->robot.wheels[UNICYCLE_REACTION].counts_per_turn);
}

static void run(street *scene, double seconds) {
    const double period_s = scene->robot.period_s;
    for (long ticks = lround(seconds / period_s); ticks > 0; ticks--) {
        const double speed_mps = scene->speed_mps;
        for (int i = 0; scene->outputs.motors_on && i < STEPS_PER_TICK; i++) {
            move(scene, period_s / STEPS_PER_TICK);
            sway(scene, period_s / STEPS_PER_TICK);
        }
        sense(scene, (scene->speed_mps - speed_mps) / period_s);
        unicycle_controller_step(scene->controller, &scene->inputs, &scene->outputs);
    }
}

/* In a hand that sways by 0.3 rad/s, with the wheel free. Returns when the motors stopped. */
static double carry(street *scene, double seconds) {
    const unicycle_robot_wheel *wheel = &scene->robot.wheels[UNICYCLE_ROLLING];
    const double period_s = scene->robot.period_s;
    const double radius = scene->robot.wheel_radius_m;
    double time_s = 0.0;
    while (time_s < seconds && scene->outputs.motors_on) {
        time_s += period_s;
        scene->rate_radps = 0.3 * cos(10.0 * time_s);
        scene->pitch_rad += period_s * scene->rate_radps;
        scene->speed_mps += period_s * radius * motor_torque(scene) / wheel->spin_inertia_kgm2;
        scene->place_m += period_s * scene->speed_mps;
        sense(scene, 0.0);
        scene->inputs.imus[0].gyro_radps[0] = (float)(0.3 * cos(7.0 * time_s));
        unicycle_controller_step(scene->controller, &scene->inputs, &scene->outputs);
    }
    return time_s;
}

/* An example robot without friction, with braking drives and with one IMU, at the axle. */
static void stand_up(street *scene, size_t example, bool learn) {
    *scene = (street){.robot = example_robot(example), .seed = 1, .kerb_m = INFINITY};
    unicycle_robot *robot = &scene->robot;
    remove_friction(robot);
    robot->wheels[UNICYCLE_ROLLING].drive = UNICYCLE_DRIVE_BRAKE;
    robot->wheels[UNICYCLE_REACTION].drive = UNICYCLE_DRIVE_BRAKE;
    robot->imu_count = 1;
    unicycle_config config;
    unicycle_error error;
    assert_true(unicycle_robot_designed_config(robot, &config, &error));
    scene->roll_design = config.settings.policy.axes[UNICYCLE_ROLL];
    config.mounts[0] = (unicycle_imu_mount){.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    config.settings.tuning.learn = learn;
    assert_int_equal(unicycle_controller_init(&scene->controller, scene->memory, CELLS, &config),
                     UNICYCLE_OK);
    scene->inputs.run_switch = true;
    run(scene, 2.0);
    scene->inputs.button = true;
    run(scene, 0.1);
}

static void a_robot_driven_against_a_kerb_waits_there_without_winding_up(void **state) {
    (void)state;
    for (size_t example = 0; example < EXAMPLE_ROBOTS; example++) {
        street scene;
        stand_up(&scene, example, false);
        scene.kerb_m = 0.3;
        assert_int_equal(unicycle_controller_go_to(scene.controller, 1.0f), UNICYCLE_OK);
        run(&scene, 30.0);
        assert_true(scene.outputs.motors_on);
        assert_near(scene.place_m, 0.3, 0.01);
        const unicycle_policy *policy = &unicycle_controller_settings(scene.controller)->policy;
        assert_near(policy->axes[UNICYCLE_PITCH].balance_rad, 0.0, 0.05);

        scene.kerb_m = INFINITY;
        run(&scene, 10.0);
        assert_near(scene.place_m, 1.0, 0.02);
        assert_between(scene.farthest_m, 0.98, 1.1);
    }
}

static const unicycle_state *state_of(const street *scene) {
    return unicycle_controller_state(scene->controller);
}

static void check_wall(size_t example, double gap_m, bool learn, double friction_share) {
    street scene;
    stand_up(&scene, example, learn);
    scene.friction_nm = friction_share * scene.robot.wheels[UNICYCLE_ROLLING].stall_torque_nm;
    scene.kerb_m = 0.3;
    assert_int_equal(unicycle_controller_go_to(scene.controller, (float)(0.3 + gap_m)),
                     UNICYCLE_OK);
    run(&scene, 40.0);
    assert_true(scene.outputs.motors_on);
    assert_int_equal(state_of(&scene)->motion, UNICYCLE_MOTION_BLOCKED);
    assert_between(scene.pitch_rad, -0.01, 0.7 * scene.robot.safety_angle_rad);

    scene.kerb_m = INFINITY;
    run(&scene, 15.0);
    assert_near(scene.place_m, 0.3 + gap_m, 0.02);
    assert_int_equal(state_of(&scene)->motion, UNICYCLE_MOTION_HOLDING);
}

static void a_robot_waits_at_a_wall_just_short_of_its_goal_and_says_so(void **state) {
    (void)state;
    static const double gaps_m[] = {0.02, 0.06, 0.11};
    for (size_t example = 0; example < EXAMPLE_ROBOTS; example++) {
        for (size_t i = 0; i < COUNT_OF(gaps_m); i++) {
            check_wall(example, gaps_m[i], false, 0.01);
            check_wall(example, gaps_m[i], true, 0.0);
        }
    }
}

/* A slope that pushes as hard as the wall did keeps the robot where it is, but does not block it.
 */
static void a_robot_that_only_seems_to_be_blocked_goes_on(void **state) {
    (void)state;
    for (size_t example = 0; example < EXAMPLE_ROBOTS; example++) {
        street scene;
        stand_up(&scene, example, false);
        scene.friction_nm = 0.01 * scene.robot.wheels[UNICYCLE_ROLLING].stall_torque_nm;
        scene.kerb_m = 0.3;
        assert_int_equal(unicycle_controller_go_to(scene.controller, 0.34f), UNICYCLE_OK);
        run(&scene, 20.0);
        assert_int_equal(state_of(&scene)->motion, UNICYCLE_MOTION_BLOCKED);
        scene.slope_n = KERB_N_PER_M * (scene.place_m - scene.kerb_m);
        scene.kerb_m = INFINITY;
        run(&scene, 20.0);
        assert_between(scene.place_m, 0.33, 0.4);
        assert_int_equal(state_of(&scene)->motion, UNICYCLE_MOTION_HOLDING);
    }
}

static void a_robot_in_an_unsteady_hand_stops_its_motors(void **state) {
    (void)state;
    for (size_t example = 0; example < EXAMPLE_ROBOTS; example++) {
        street scene;
        stand_up(&scene, example, false);
        assert_between(carry(&scene, 30.0), 0.5, 3.0);
        assert_int_equal(unicycle_controller_state(scene.controller)->disarm_reason,
                         UNICYCLE_DISARM_HELD);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_robot_driven_against_a_kerb_waits_there_without_winding_up),
        cmocka_unit_test(a_robot_waits_at_a_wall_just_short_of_its_goal_and_says_so),
        cmocka_unit_test(a_robot_that_only_seems_to_be_blocked_goes_on),
        cmocka_unit_test(a_robot_in_an_unsteady_hand_stops_its_motors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
