#include "robot/design.h"
#include "world/physics.h"
#include "worlds.h"

#include <math.h>
#include <string.h>

static trial start(const unicycle_robot *robot) {
    return trial_start(robot, UNICYCLE_PHYSICS_BUILTIN, 1);
}

static double spin_energy_j(vec3 inertia, vec3 rate) {
    return 0.5 * (inertia.x * rate.x * rate.x + inertia.y * rate.y * rate.y +
                  inertia.z * rate.z * rate.z);
}

/* Summed part by part, and zero upright at rest. */
static double energy_j(const unicycle_robot *robot, const unicycle_truth *truth) {
    const double roll = truth->angle_rad[0];
    const double pitch = truth->angle_rad[1];
    const vec3 up = {-sin(pitch), sin(roll) * cos(pitch), cos(roll) * cos(pitch)};
    const vec3 rate = vec3_add_scaled((vec3){truth->rate_radps[0], truth->rate_radps[1] * cos(roll),
                                             -truth->rate_radps[1] * sin(roll)},
                                      truth->yaw_rate_radps, up);
    const double lean = asin(up.y);
    const vec3 spoke = vec3_scale(robot->wheel_radius_m / cos(lean), (vec3){up.x, 0.0, up.z});
    const vec3 rates[] = {vec3_add(rate, (vec3){truth->wheel_speed_radps[0], 0.0, 0.0}),
                          vec3_add(rate, (vec3){0.0, truth->wheel_speed_radps[1], 0.0}), rate};
    const vec3 inertias[] = {wheel_inertia_kgm2(robot, 0), wheel_inertia_kgm2(robot, 1),
                             vec3_load(robot->chassis_inertia_kgm2)};
    const double masses[] = {robot->wheels[0].mass_kg, robot->wheels[1].mass_kg,
                             robot->chassis_mass_kg};
    const double heights[] = {robot->wheels[0].above_axle_m, 0.0, robot->chassis_above_axle_m};

    double energy = 0.5 * robot->belt_stiffness_nm_per_rad * lean * lean;
    for (size_t part = 0; part < COUNT_OF(masses); part++) {
        const vec3 centre = {0.0, 0.0, heights[part]};
        const vec3 velocity = vec3_add(vec3_cross(rates[1], spoke), vec3_cross(rate, centre));
        const double rise =
            vec3_dot(up, vec3_add(spoke, centre)) - robot->wheel_radius_m - heights[part];
        energy += masses[part] * (0.5 * vec3_dot(velocity, velocity) + GRAVITY_MPS2 * rise) +
                  spin_energy_j(inertias[part], rates[part]);
    }
    return energy;
}

/* A robot that stays off the floor by itself: it hangs from its axle and has a stiff belt. */
static unicycle_robot self_righting_robot(size_t index) {
    unicycle_robot robot = example_robot(index);
    robot.chassis_above_axle_m = -robot.wheels[UNICYCLE_REACTION].above_axle_m;
    robot.belt_stiffness_nm_per_rad = 15.0 * robot.chassis_mass_kg * robot.wheel_radius_m;
    return robot;
}

static void set_tumbling(trial *t, double flywheel_duty) {
    unicycle_world_drive(t->world, UNICYCLE_REACTION, flywheel_duty, true);
    trial_run(t, 0.1);
    unicycle_world_drive(t->world, UNICYCLE_REACTION, 0.0, false);
    trial_let_go_at(t, 0.3, -0.4);
    unicycle_world_push(t->world, 1.0, 2.0);
}

static void energy_is_kept_for_ten_seconds_of_tumbling(void **state) {
    (void)state;
    const double duty[EXAMPLE_ROBOTS] = {0.3, 0.03, 0.03};
    for (size_t index = 0; index < EXAMPLE_ROBOTS; index++) {
        unicycle_robot robot = self_righting_robot(index);
        remove_friction(&robot);
        trial t = start(&robot);
        set_tumbling(&t, duty[index]);
        const double first_j = energy_j(&robot, t.truth);
        double worst = 0.0;
        double fastest_yaw = 0.0;
        for (int i = 0; i < 1000; i++) {
            trial_run(&t, 0.01);
            assert_near(energy_j(&robot, t.truth), first_j, 0.001 * first_j);
            worst = fmax(worst, fabs(energy_j(&robot, t.truth) / first_j - 1.0));
            fastest_yaw = fmax(fastest_yaw, fabs(t.truth->yaw_rate_radps));
        }
        print_message("%s: energy within %.4f%%\n", robot.name, 100.0 * worst);
        assert_true(fastest_yaw > 1.0);
        trial_end(&t);
    }
}

static void friction_only_ever_takes_energy_away(void **state) {
    (void)state;
    for (size_t index = 0; index < EXAMPLE_ROBOTS; index++) {
        const unicycle_robot robot = self_righting_robot(index);
        trial t = start(&robot);
        set_tumbling(&t, 0.1);
        const double first_j = energy_j(&robot, t.truth);
        double lowest_j = first_j;
        for (int i = 0; i < 500; i++) {
            trial_run(&t, 0.01);
            assert_between(energy_j(&robot, t.truth), 0.0, lowest_j + 1e-4 * first_j);
            lowest_j = fmin(lowest_j, energy_j(&robot, t.truth));
        }
        assert_between(lowest_j, 0.0, 0.9 * first_j);
        trial_end(&t);
    }
}

static void spin_friction_brakes_a_pirouette_evenly_to_a_dead_stop(void **state) {
    (void)state;
    unicycle_plant plant = {.robot = example_robot(MINI)};
    unicycle_plant_update(&plant);
    unicycle_physics physics = unicycle_builtin_physics(&plant);
    const double weight_n = (0.312 + 2.0 * 0.129) * GRAVITY_MPS2;
    const double braking_radps2 = 0.002 * weight_n / (1.9e-4 + 2.0 * 5.3e-5);
    unicycle_body_motion motion = {.state.rate_radps.z = 3.0};
    for (int ms = 1; ms <= 200; ms++) {
        physics.evaluate(&physics, &plant, &motion);
        physics.step(&physics, &plant, &motion, 0.001);
        assert_near(motion.state.rate_radps.z, fmax(3.0 - braking_radps2 * 0.001 * ms, 0.0), 1e-9);
    }
}

/* Column j of [A B], from a small value of state j or of the duty. */
static void linearise(const unicycle_robot *robot, size_t axis, double ab[3][4]) {
    const double small = 1e-6;
    const unicycle_robot_wheel *wheel = &robot->wheels[axis];
    const vec3 direction = {axis == UNICYCLE_ROLL, axis == UNICYCLE_PITCH, 0.0};
    unicycle_plant plant = {.robot = *robot};
    remove_friction(&plant.robot);
    unicycle_plant_update(&plant);
    unicycle_physics physics = unicycle_builtin_physics(&plant);
    for (size_t j = 0; j < 4; j++) {
        double x[4] = {0.0};
        x[j] = small;
        unicycle_body_motion motion = {.state = {.angle_rad = vec3_scale(x[0], direction),
                                                 .rate_radps = vec3_scale(x[1], direction)}};
        motion.state.wheel_speed_radps[axis] = x[2];
        plant.motors[axis] =
            (unicycle_motor_law){x[3] * wheel->stall_torque_nm,
                                 wheel->stall_torque_nm / wheel->no_load_speed_radps, 0.0};
        physics.evaluate(&physics, &plant, &motion);
        ab[0][j] = vec3_dot(motion.change.angle_rad, direction) / small;
        ab[1][j] = vec3_dot(motion.change.rate_radps, direction) / small;
        ab[2][j] = motion.change.wheel_speed_radps[axis] / small;
    }
}

static void its_linearisation_is_the_librarys_model(void **state) {
    (void)state;
    for (size_t i = 0; i < EXAMPLE_ROBOTS * UNICYCLE_AXES; i++) {
        unicycle_robot robot = example_robot(i / UNICYCLE_AXES);
        robot.belt_stiffness_nm_per_rad = 0.1;
        double ab[3][4];
        linearise(&robot, i % UNICYCLE_AXES, ab);
        unicycle_model model;
        unicycle_error error;
        assert_true(unicycle_robot_model(&robot, i % UNICYCLE_AXES, &model, &error));
        for (size_t entry = 0; entry < 12; entry++) {
            const size_t row = entry / 4;
            const size_t column = entry % 4;
            const double expected = column < 3 ? model.a[3 * row + column] : model.b[row];
            assert_near(ab[row][column], expected, 1e-5 * fabs(expected) + 1e-9);
        }
    }
}

static double characteristic(double ab[3][4], double s) {
    const vec3 x = {ab[0][0] - s, ab[0][1], ab[0][2]};
    const vec3 y = {ab[1][0], ab[1][1] - s, ab[1][2]};
    const vec3 z = {ab[2][0], ab[2][1], ab[2][2] - s};
    return vec3_dot(x, vec3_cross(y, z));
}

static void its_poles_are_those_of_the_planar_equations(void **state) {
    (void)state;
    const double poles[EXAMPLE_ROBOTS * UNICYCLE_AXES][3] = {
        {7.18, -6.96, -13.91},  {4.80, -2.85, -12.005}, {8.49, -8.17, -11.84},
        {10.97, -1.27, -15.78}, {11.04, -8.02, -11.63}, {14.19, -1.20, -18.29}};
    for (size_t i = 0; i < COUNT_OF(poles); i++) {
        const unicycle_robot robot = example_robot(i / UNICYCLE_AXES);
        double ab[3][4];
        linearise(&robot, i % UNICYCLE_AXES, ab);
        for (size_t k = 0; k < 3; k++) {
            const double below = characteristic(ab, poles[i][k] - 0.005);
            assert_true(below * characteristic(ab, poles[i][k] + 0.005) < 0.0);
        }
    }
}

static void a_lifted_wheel_settles_where_torque_meets_friction(void **state) {
    (void)state;
    unicycle_robot robot = example_robot(NUCLEO);
    robot.wheels[UNICYCLE_ROLLING].drive = UNICYCLE_DRIVE_BRAKE;
    trial t = start(&robot);
    unicycle_world_hold(t.world, 0.0, 0.0, true, 0.0);
    trial_drive(&t, 0.5, -0.5);
    trial_run(&t, 3.0);
    assert_near(t.truth->wheel_speed_radps[0], 35.0 * (1.0 - 0.011 / 0.55 / 0.5), 1e-6);
    assert_near(t.truth->wheel_speed_radps[1], -18.0 * (0.5 - 0.012 / 0.6), 1e-6);

    trial_drive(&t, 7.0, -7.0);
    trial_run(&t, 3.0);
    assert_near(t.truth->wheel_speed_radps[0], 35.0 * (1.0 - 0.011 / 0.55), 1e-6);

    unicycle_world_drive(t.world, UNICYCLE_ROLLING, 1.0, false);
    trial_run(&t, 0.25);
    assert_near(t.truth->wheel_speed_radps[1], -18.0 * 0.98 + 0.25 * 0.012 / 5e-4, 1e-6);
    trial_end(&t);
}

static void a_torque_below_friction_moves_no_wheel(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(MINI);
    trial t = start(&robot);
    trial_let_go_at(&t, 0.001, -0.001);
    trial_drive(&t, 0.015, -0.015);
    for (int i = 0; i < 200; i++) {
        trial_run(&t, 0.001);
        assert_near(t.truth->wheel_speed_radps[UNICYCLE_REACTION], 0.0, 1e-6);
        assert_near(t.truth->wheel_speed_radps[UNICYCLE_ROLLING], 0.0, 1e-6);
    }
    assert_true(t.truth->angle_rad[UNICYCLE_ROLL] > 0.003);
    trial_end(&t);
}

static void a_push_leaves_the_wheels_own_spin(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(WHEELBOT);
    trial t = start(&robot);
    unicycle_world_release(t.world);
    unicycle_world_push(t.world, 0.2, -0.3);
    assert_near(t.truth->rate_radps[UNICYCLE_ROLL], 0.2, 1e-12);
    assert_near(t.truth->rate_radps[UNICYCLE_PITCH], -0.3, 1e-12);
    assert_near(t.truth->wheel_speed_radps[UNICYCLE_REACTION], -0.2, 1e-12);
    assert_near(t.truth->wheel_speed_radps[UNICYCLE_ROLLING], 0.3, 1e-12);
    trial_end(&t);
}

static void after_any_abuse_it_lies_still_and_can_be_stood_up(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t run = 0; run < 60; run++) {
        const unicycle_robot robot = example_robot(run % EXAMPLE_ROBOTS);
        trial t = start(&robot);
        trial_drive(&t, 1.0, 0.0);
        trial_run(&t, 0.5);
        unicycle_world_release(t.world);
        unicycle_world_push(t.world, powf(random_between(&seed, -10.0f, 10.0f), 3.0f),
                            powf(random_between(&seed, -10.0f, 10.0f), 3.0f));
        for (int i = 0; i < 1000 && !t.truth->on_its_side; i++) {
            trial_drive(&t, random_normal(&seed), random_normal(&seed));
            trial_run(&t, 0.01);
        }
        assert_true(t.truth->on_its_side);
        assert_between(fmax(fabs(t.truth->angle_rad[0]), fabs(t.truth->angle_rad[1])), 0.9, 1.4);
        assert_near(hypot(t.truth->rate_radps[0], t.truth->rate_radps[1]), 0.0, 0.0);

        trial_drive(&t, 0.0, 0.0);
        unicycle_world_hold(t.world, 0.0, 0.0, false, 1.0);
        trial_run(&t, 1.0);
        unicycle_world_stop_wheels(t.world);
        unicycle_world_release(t.world);
        trial_run(&t, 0.5);
        assert_false(t.truth->on_its_side);
        assert_near(hypot(t.truth->angle_rad[0], t.truth->angle_rad[1]), 0.0, 1e-9);
        trial_end(&t);
    }
}

static void a_motor_too_strong_to_integrate_is_refused(void **state) {
    (void)state;
    unicycle_robot robot = example_robot(NUCLEO);
    robot.wheels[UNICYCLE_ROLLING].stall_torque_nm = 1000.0;
    unicycle_error error;
    assert_null(unicycle_world_create(&robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error));
    assert_contains(error.text, "too strong");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(energy_is_kept_for_ten_seconds_of_tumbling),
        cmocka_unit_test(friction_only_ever_takes_energy_away),
        cmocka_unit_test(spin_friction_brakes_a_pirouette_evenly_to_a_dead_stop),
        cmocka_unit_test(its_linearisation_is_the_librarys_model),
        cmocka_unit_test(its_poles_are_those_of_the_planar_equations),
        cmocka_unit_test(a_lifted_wheel_settles_where_torque_meets_friction),
        cmocka_unit_test(a_torque_below_friction_moves_no_wheel),
        cmocka_unit_test(a_push_leaves_the_wheels_own_spin),
        cmocka_unit_test(after_any_abuse_it_lies_still_and_can_be_stood_up),
        cmocka_unit_test(a_motor_too_strong_to_integrate_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
