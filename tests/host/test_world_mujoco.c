#include "worlds.h"

#include <math.h>
#include <stdio.h>

static trial start(const unicycle_robot *robot) {
    return trial_start(robot, UNICYCLE_PHYSICS_MUJOCO, 1);
}

/* Balances on the true state, and shakes both axes a quarter period apart. */
static void wobble(trial *t, size_t index, double seconds) {
    static const double gains[EXAMPLE_ROBOTS][UNICYCLE_AXES][3] = {
        {{12.0, 1.7, 0.04}, {3.0, 0.5, 0.07}},
        {{3.0, 0.36, 0.005}, {1.5, 0.15, 0.006}},
        {{1.5, 0.14, 0.003}, {0.6, 0.045, 0.003}}};
    static const double shake[EXAMPLE_ROBOTS] = {0.35, 0.25, 0.12};
    for (long tick = 0; tick < lround(seconds / 0.002); tick++) {
        const double phase = 19e-6 * (double)t->time_us;
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            const double *gain = gains[index][i];
            const double duty = gain[0] * t->truth->angle_rad[i] +
                                gain[1] * t->truth->rate_radps[i] +
                                gain[2] * t->truth->wheel_speed_radps[i] +
                                shake[index] * (i == UNICYCLE_ROLL ? sin(phase) : cos(phase));
            unicycle_world_drive(t->world, i, duty, true);
        }
        trial_run(t, 0.002);
    }
}

static void assert_within(double actual, double expected, double fraction, double floor) {
    assert_near(actual, expected, fraction * fabs(expected) + floor);
}

static void both_physics_fall_alike_with_a_spinning_flywheel(void **state) {
    (void)state;
    for (size_t index = 0; index < EXAMPLE_ROBOTS; index++) {
        unicycle_robot robot = robot_with_ideal_imus(index);
        robot.spin_friction_m = 0.0;
        robot.belt_stiffness_nm_per_rad = 0.05;
        trial trials[] = {trial_start(&robot, UNICYCLE_PHYSICS_BUILTIN, 1), start(&robot)};
        unicycle_imu_sample samples[2];
        for (size_t i = 0; i < 2; i++) {
            trial_drive(&trials[i], 15.0 / robot.wheels[0].no_load_speed_radps, 0.0);
            trial_run(&trials[i], 0.5);
            trial_let_go_at(&trials[i], 0.1, -0.1);
            trial_run(&trials[i], 0.05);
            trial_fault(&trials[i], "mass");
            trial_fault(&trials[i], "com-offset=-1");
            unicycle_world_push(trials[i].world, 0.3, -0.3);
            samples[i] = trial_run(&trials[i], 0.1).imus[0];
        }
        const unicycle_truth *builtin = trials[0].truth;
        const unicycle_truth *mujoco = trials[1].truth;
        assert_true(fabs(builtin->yaw_rad) > 0.01);
        assert_within(mujoco->yaw_rad, builtin->yaw_rad, 0.01, 0.0);
        for (size_t i = 0; i < 2; i++) {
            assert_within(mujoco->angle_rad[i], builtin->angle_rad[i], 0.01, 0.0);
            assert_within(mujoco->wheel_speed_radps[i], builtin->wheel_speed_radps[i], 0.02, 0.05);
            assert_near(mujoco->position_m[i], builtin->position_m[i], 0.0005);
        }
        for (size_t i = 0; i < 3; i++) {
            assert_near(samples[1].accel_mps2[i], samples[0].accel_mps2[i], 0.2);
        }
        trial_end(&trials[0]);
        trial_end(&trials[1]);
    }
}

static void both_physics_turn_alike_against_spin_friction(void **state) {
    (void)state;
    for (size_t index = 0; index < EXAMPLE_ROBOTS; index++) {
        const unicycle_robot robot = example_robot(index);
        trial trials[] = {trial_start(&robot, UNICYCLE_PHYSICS_BUILTIN, 1), start(&robot)};
        for (size_t i = 0; i < 2; i++) {
            unicycle_world_release(trials[i].world);
            wobble(&trials[i], index, 4.0);
        }
        print_message("%s: turned %.3f rad built in, %.3f rad in MuJoCo\n", robot.name,
                      trials[0].truth->yaw_rad, trials[1].truth->yaw_rad);
        assert_true(fabs(trials[0].truth->yaw_rad) > 0.05);
        assert_within(trials[1].truth->yaw_rad, trials[0].truth->yaw_rad, 0.25, 0.0);
        trial_end(&trials[0]);
        trial_end(&trials[1]);
    }
}

static void letting_go_does_not_jolt_the_imus(void **state) {
    (void)state;
    for (size_t index = 0; index < EXAMPLE_ROBOTS; index++) {
        const unicycle_robot robot = robot_with_ideal_imus(index);
        trial t = start(&robot);
        unicycle_world_release(t.world);
        for (int i = 0; i < 200; i++) {
            assert_near(trial_run(&t, 0.0005).imus[0].accel_mps2[2], GRAVITY_MPS2, 0.01);
        }
        trial_end(&t);
    }
}

static void the_wheel_slips_on_a_slippery_patch_and_grips_after_it(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(NUCLEO);
    trial t = start(&robot);
    unicycle_world_release(t.world);
    wobble(&t, NUCLEO, 1.0);
    assert_between(t.truth->slip_mps, 0.0, 0.005);
    trial_fault(&t, "slippery");
    double fastest_mps = 0.0;
    for (int i = 0; i < 20; i++) {
        wobble(&t, NUCLEO, 0.01);
        fastest_mps = fmax(fastest_mps, t.truth->slip_mps);
    }
    assert_between(fastest_mps, 0.1, 2.0);
    wobble(&t, NUCLEO, 1.0);
    assert_between(t.truth->slip_mps, 0.0, 0.005);
    assert_false(t.truth->on_its_side);
    trial_end(&t);
}

static void after_any_abuse_it_lies_still(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (size_t run = 0; run < 30; run++) {
        const unicycle_robot robot = example_robot(run % EXAMPLE_ROBOTS);
        trial t = start(&robot);
        unicycle_world_release(t.world);
        unicycle_world_push(t.world, powf(random_normal(&seed), 5.0f), random_normal(&seed));
        for (int i = 0; i < 1000 && !t.truth->on_its_side; i++) {
            trial_drive(&t, random_normal(&seed), random_normal(&seed));
            trial_run(&t, 0.01);
        }
        assert_true(t.truth->on_its_side);
        assert_between(hypot(t.truth->position_m[0], t.truth->position_m[1]), 0.0, 5.0);
        trial_end(&t);
    }
}

int main(void) {
    if (mujoco_is_missing()) {
        puts("skipped: this build has no MuJoCo");
        return 77;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_physics_fall_alike_with_a_spinning_flywheel),
        cmocka_unit_test(both_physics_turn_alike_against_spin_friction),
        cmocka_unit_test(letting_go_does_not_jolt_the_imus),
        cmocka_unit_test(the_wheel_slips_on_a_slippery_patch_and_grips_after_it),
        cmocka_unit_test(after_any_abuse_it_lies_still),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
