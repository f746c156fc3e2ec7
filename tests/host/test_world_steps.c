/* With all real parts at once, the step is short enough and stable, or the robot is refused. */
#include "worlds.h"

#include <math.h>
#include <string.h>

static unicycle_robot gearmotor_robot(void) {
    unicycle_robot robot = robot_with_ideal_imus(NUCLEO);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_robot_wheel *wheel = &robot.wheels[i];
        wheel->winding_time_s = 0.3e-3;
        wheel->dead_band_duty = 0.02;
        wheel->rotor_inertia_kgm2 = i == UNICYCLE_REACTION ? 4e-4 : 14e-4;
        wheel->backlash_rad = 1.5 * DEGREE;
        wheel->friction_nm = 0.03;
        wheel->stiction = 0.5;
        wheel->load_friction = 0.2;
    }
    robot.pwm_hz = 2000.0;
    robot.supply_sag = 0.1;
    robot.mast_hz = 35.0;
    robot.imbalance_m = 0.3e-3;
    robot.balance_error_rad = 0.0;
    robot.imus[0].low_pass_hz = 30.0;
    return robot;
}

enum {
    DRAWS = 90,
    TICKS = 50,
    TICK_US = 5000
};

typedef struct course {
    unicycle_truth truth[TICKS];
    unicycle_inputs inputs[TICKS];
} course;

/* Reverses both motors again and again, and reads the robot every `slice_us`. */
static void rattle(mover m, uint64_t slice_us, bool short_steps, course *out) {
    unicycle_robot robot = gearmotor_robot();
    robot.imus[1].low_pass_hz = short_steps ? 5000.0 : 0.0; /* it needs steps of 31 us */
    trial t = trial_on(&robot, m);
    memset(out, 0, sizeof *out);
    for (int tick = 0; tick < TICKS; tick++) {
        trial_drive(&t, 0.9 * cos(0.45 * tick), 0.7 * cos(0.3 * tick));
        for (uint64_t us = 0; us < TICK_US; us += slice_us) {
            out->inputs[tick] = trial_run(&t, 1e-6 * (double)slice_us);
        }
        out->truth[tick] = *t.truth;
    }
    trial_end(&t);
}

static void steps_of_31_us_give_nearly_the_same_motion(void **state) {
    (void)state;
    static course usual, fine;
    for (mover m = HAND; m < mover_count(); m++) {
        rattle(m, TICK_US, false, &usual);
        rattle(m, TICK_US, true, &fine);
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            double size = 0.0;
            double error = 0.0;
            for (size_t tick = 0; tick < TICKS; tick++) {
                const double radps = fine.truth[tick].wheel_speed_radps[i];
                size = hypot(size, radps);
                error = hypot(error, usual.truth[tick].wheel_speed_radps[i] - radps);
            }
            print_message("mover %d, wheel %zu: %.1f%% RMS\n", m, i, 100.0 * error / size);
            assert_between(error / size, 1e-9, 0.05);
        }
    }
}

static void reading_never_changes_the_run(void **state) {
    (void)state;
    static course seldom, often;
    for (mover m = HAND; m < mover_count(); m++) {
        rattle(m, TICK_US, false, &seldom);
        rattle(m, 40, false, &often);
        for (size_t tick = 0; tick < TICKS; tick++) {
            const unicycle_inputs *a = &seldom.inputs[tick];
            const unicycle_inputs *b = &often.inputs[tick];
            assert_memory_equal(&seldom.truth[tick], &often.truth[tick],
                                offsetof(unicycle_truth, on_its_side));
            assert_memory_equal(a->imus[0].accel_mps2, b->imus[0].accel_mps2, 3 * sizeof(float));
            assert_memory_equal(a->imus[0].gyro_radps, b->imus[0].gyro_radps, 3 * sizeof(float));
            assert_memory_equal(a->current_a, b->current_a, sizeof a->current_a);
        }
    }
}

/* Ideal a third of the time, at the top of the range a sixth, and else of any order of size. */
static double any_up_to(uint64_t *seed, double low, double high) {
    const double u = random_between(seed, -1.0f, 2.0f);
    return u < 0.0 ? 0.0 : low * pow(high / low, fmin(u / 1.5, 1.0));
}

static unicycle_robot any_parts(size_t index, uint64_t *seed) {
    unicycle_robot robot = example_robot(index);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_robot_wheel *wheel = &robot.wheels[i];
        wheel->drive = random_normal(seed) < 0.0f ? UNICYCLE_DRIVE_BRAKE : UNICYCLE_DRIVE_COAST;
        wheel->winding_time_s = any_up_to(seed, 1e-6, 0.05);
        wheel->dead_band_duty = any_up_to(seed, 0.01, 0.9);
        wheel->rotor_inertia_kgm2 = any_up_to(seed, 1e-7, 100.0);
        wheel->backlash_rad =
            any_up_to(seed, 0.01, 30.0) * DEGREE * (wheel->rotor_inertia_kgm2 > 0.0);
        wheel->gear_stiffness_nm_per_rad = any_up_to(seed, 0.001, 1e6);
        wheel->stiction = any_up_to(seed, 0.1, 5.0);
        wheel->load_friction = any_up_to(seed, 0.01, 0.9);
    }
    robot.pwm_hz = any_up_to(seed, 100.0, 40000.0);
    robot.supply_sag = any_up_to(seed, 0.01, 0.45);
    robot.mast_hz = any_up_to(seed, 5.0, 1000.0);
    robot.imbalance_m = any_up_to(seed, 1e-5, 0.01);
    robot.balance_error_rad = any_up_to(seed, 0.1, 10.0) * DEGREE;
    robot.imu_count = 1;
    robot.imus[0].low_pass_hz = any_up_to(seed, 1.0, 5000.0);
    return robot;
}

/* A wheel that gets its energy from its motor stays within a few times the no-load speed. */
static void any_parts_in_the_keys_ranges_are_stable_or_refused(void **state) {
    (void)state;
    uint64_t seed = 1;
    unsigned ran = 0;
    for (size_t draw = 0; draw < DRAWS; draw++) {
        const unicycle_robot robot = any_parts(draw % EXAMPLE_ROBOTS, &seed);
        unicycle_error error = {""};
        unicycle_world_destroy(unicycle_world_create(&robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error));
        if (error.text[0]) {
            assert_contains(error.text, "simulat");
            continue;
        }
        trial t = trial_on(&robot, (mover)(ran++ % mover_count()));
        for (int tick = 0; tick < 30; tick++) {
            trial_drive(&t, random_normal(&seed), random_normal(&seed));
            trial_run(&t, 0.01);
            for (size_t i = 0; i < UNICYCLE_AXES; i++) {
                assert_near(t.truth->wheel_speed_radps[i], 0.0,
                            3.0 * robot.wheels[i].no_load_speed_radps);
                assert_near(t.truth->rate_radps[i], 0.0, 200.0);
            }
        }
        trial_end(&t);
    }
    print_message("%u of %d ran\n", ran, DRAWS);
    assert_between(ran, DRAWS / 4.0, DRAWS);
}

static void assert_refused(const unicycle_robot *robot, const char *cause) {
    unicycle_error error = {""};
    assert_null(unicycle_world_create(robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error));
    assert_contains(error.text, cause);
}

static void a_refusal_names_the_part(void **state) {
    (void)state;
    unicycle_robot robot = gearmotor_robot();
    robot.wheels[UNICYCLE_ROLLING].gear_stiffness_nm_per_rad = 1e6;
    assert_refused(&robot, "the rolling wheel's gears are too stiff");
    robot = gearmotor_robot();
    robot.wheels[UNICYCLE_REACTION].rotor_inertia_kgm2 = 3e-7;
    assert_refused(&robot, "the reaction wheel's motor is too strong");
    robot = gearmotor_robot();
    robot.mast_hz = 1000.0;
    robot.chassis_inertia_kgm2[UNICYCLE_ROLL] = 5e-5;
    assert_refused(&robot, "the mast is too stiff");
    robot = gearmotor_robot();
    robot.wheels[UNICYCLE_REACTION].above_axle_m = 0.01;
    assert_refused(&robot, "mast_hz of 35 is too soft");
    robot = gearmotor_robot();
    robot.imbalance_m = 0.01;
    assert_refused(&robot, "imbalance_m of over 0.00775");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_of_31_us_give_nearly_the_same_motion),
        cmocka_unit_test(reading_never_changes_the_run),
        cmocka_unit_test(any_parts_in_the_keys_ranges_are_stable_or_refused),
        cmocka_unit_test(a_refusal_names_the_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
