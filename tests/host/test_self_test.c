#include "check.h"
#include "host_fixture.h"
#include "world/parts.h"

#include <math.h>
#include <string.h>

#define PASSED "# reaction_current_input 1\r\n# rolling_current_input 2\r\nok\r\n"

/* A turn in a second, after a moment to read the prompt. */
static void turn_by_hand(host_fixture *bench, size_t wheel) {
    host_fixture_run(bench, 0.7);
    for (int i = 0; i < 100; i++) {
        unicycle_world_begin_change(bench->world);
        bench->world->motion.state.wheel_angle_rad[wheel] += 0.0628;
        unicycle_world_end_change(bench->world);
        host_fixture_run(bench, 0.01);
    }
}

/* A person who is a few degrees off in each pose. */
static void follow_the_poses(host_fixture *bench) {
    host_fixture_clear(bench);
    host_fixture_type(bench, "selftest\n");
    host_fixture_await(bench, "# step upright: ");
    unicycle_world_hold(bench->world, 0.04, -0.05, false, 0.5);
    host_fixture_await(bench, "# step tilt: ");
    unicycle_world_hold(bench->world, -0.04, 0.7, false, 1.0);
    host_fixture_await(bench, "# step reaction: ");
    unicycle_world_hold(bench->world, 0.3, 0.1, true, 1.0);
}

static void follow_until_arming(host_fixture *bench) {
    follow_the_poses(bench);
    turn_by_hand(bench, UNICYCLE_REACTION);
    host_fixture_await(bench, "# step rolling: ");
    turn_by_hand(bench, UNICYCLE_ROLLING);
    host_fixture_run(bench, 2.0);
}

static const char *self_test(host_fixture *bench) {
    follow_until_arming(bench);
    if (host_fixture_count(bench, "# step arm: ") > 0) {
        host_fixture_press(bench);
    }
    host_fixture_finish(bench);
    host_fixture_tick(bench);
    assert_false(bench->outputs.motors_on);
    return bench->heard;
}

static void start_the_motors(host_fixture *bench) {
    follow_until_arming(bench);
    host_fixture_press(bench);
    while (bench->outputs.duty[UNICYCLE_REACTION] < 0.05f) {
        assert_true(bench->state->armed);
        host_fixture_tick(bench);
    }
}

/* The robot is out of test mode if it balances. */
static void assert_balances(host_fixture *bench) {
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 1.0);
    unicycle_world_stop_wheels(bench->world);
    host_fixture_stand(bench);
    host_fixture_run(bench, 3.0);
    assert_true(bench->state->armed);
    assert_near(unicycle_world_truth(bench->world)->angle_rad[UNICYCLE_ROLL], 0.0, 0.05);
}

static void a_sound_robot_passes(void **unused) {
    (void)unused;
    for (size_t robot = 0; robot < EXAMPLE_ROBOTS; robot++) {
        host_fixture *bench = host_fixture_open(example_robot_names[robot], robot);
        assert_contains(self_test(bench), PASSED);
        assert_between(bench->peak_duty, 0.05, 0.5);
        assert_balances(bench);
        host_fixture_close(bench);
    }
}

static double fastest_radps;

static void watch_speeds(unicycle_inputs *inputs) {
    static unicycle_inputs before;
    for (size_t i = 0; inputs->run_switch && i < UNICYCLE_AXES; i++) {
        const int16_t counts = (int16_t)(inputs->encoders[i] - before.encoders[i]);
        const double turns_per_us = counts / 16384.0 / (double)(inputs->time_us - before.time_us);
        fastest_radps = fmax(fastest_radps, fabs(2e6 * M_PI * turns_per_us));
    }
    before = *inputs;
}

/* A steady duty would take its wheels to 600 rad/s. */
static void a_torque_drive_is_tested_without_running_away(void **unused) {
    (void)unused;
    const unicycle_robot robot = torque_driven_robot(MINI);
    host_fixture *bench = host_fixture_open_robot(&robot, 1);
    bench->tamper = watch_speeds;
    assert_contains(self_test(bench), PASSED);
    assert_between(fastest_radps, 20.0, 100.0);
    host_fixture_fault(bench, "reaction-motor-reversed");
    assert_contains(self_test(bench), "reaction motor leads reversed");
    assert_int_equal(host_fixture_count(bench, "# found "), 1);
    assert_between(fastest_radps, 20.0, 100.0);
    host_fixture_close(bench);
}

static void each_fault_is_named_alone_on_each_robot(void **unused) {
    (void)unused;
    static const char *const cases[][2] = {
        {"reaction-motor-reversed", "reaction motor leads reversed; set reaction_motor_reversed 1"},
        {"rolling-motor-reversed", "rolling motor leads reversed; set rolling_motor_reversed 1"},
        {"reaction-encoder-reversed", "reaction encoder channels swapped; set reaction_encoder_"},
        {"rolling-encoder-reversed", "rolling encoder channels swapped; set rolling_encoder_"},
        {"reaction-motor-dead", "reaction motor dead"},
        {"rolling-motor-dead", "rolling motor dead"},
        {"reaction-encoder-dead", "reaction encoder dead"},
        {"rolling-encoder-dead", "rolling encoder dead"},
        {"motors-swapped", "motors swapped"},
        {"encoders-swapped", "encoders swapped"},
        {"currents-swapped", "current sensors swapped; set currents_swapped 1"},
        {"imu2-turned=90", "axes = +y, -x, +z"},
        {"imu1-turned=180", "imu1 turned"},
        {"imu2-turned=-35", "imu2 turned"},
        {"imu1-silent", "imu1 dead"},
        {"imu2-freeze", "imu2 dead"},
    };
    for (size_t robot = 0; robot < EXAMPLE_ROBOTS; robot++) {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            host_fixture *bench = host_fixture_open(example_robot_names[robot], 100 * robot + i);
            host_fixture_fault(bench, cases[i][0]);
            assert_contains(self_test(bench), cases[i][1]);
            assert_int_equal(host_fixture_count(bench, "# found "), 1);
            assert_int_equal(host_fixture_count(bench, "error: faults found"), 1);
            host_fixture_close(bench);
        }
    }
}

static void the_angle_of_a_turned_imu_is_told(void **state) {
    host_fixture_fault(*state, "imu1-turned=135");
    host_fixture_fault(*state, "imu2-turned=60");
    const char *heard = self_test(*state);
    assert_near(number_after(heard, "imu1 turned by "), 135.0, 8.0);
    assert_near(number_after(heard, "imu2 turned by "), 60.0, 8.0);
}

static void a_no_load_speed_that_is_far_off_is_named(void **unused) {
    (void)unused;
    static const struct {
        float factor;
        const char *finding;
    } cases[] = {
        {9.3f, "far too slow: "}, {1 / 9.3f, "far too fast: "}, {1.7f, NULL}, {0.6f, NULL}};
    for (size_t run = 0; run < EXAMPLE_ROBOTS * UNICYCLE_AXES * COUNT_OF(cases); run++) {
        const size_t wheel = run / EXAMPLE_ROBOTS % UNICYCLE_AXES;
        const size_t i = run / EXAMPLE_ROBOTS / UNICYCLE_AXES;
        host_fixture *bench = host_fixture_open(example_robot_names[run % EXAMPLE_ROBOTS], run);
        bench->config.wheels[wheel].no_load_speed_radps *= cases[i].factor;
        host_fixture_boot(bench);
        const char *heard = self_test(bench);
        assert_contains(heard, cases[i].finding ? cases[i].finding : PASSED);
        assert_int_equal(host_fixture_count(bench, wheel ? "# found rolling" : "# found reaction"),
                         cases[i].finding != NULL);
        assert_near(unicycle_world_truth(bench->world)->wheel_speed_radps[wheel], 0.0, 2.0);
        host_fixture_close(bench);
    }
}

/* Its current dies away in each off time, so half the duty hardly turns it. */
static void so_it_is_on_a_coasting_motor_with_inductance(void **unused) {
    (void)unused;
    for (int wrong = 0; wrong < 2; wrong++) {
        host_fixture *bench = host_fixture_open("nucleo", 1);
        bench->robot.wheels[UNICYCLE_REACTION].winding_time_s = 4e-4;
        bench->robot.wheels[UNICYCLE_REACTION].friction_nm = 0.04;
        unicycle_error error;
        unicycle_world_destroy(bench->world);
        bench->world = unicycle_world_create(&bench->robot, UNICYCLE_PHYSICS_BUILTIN, 1, &error);
        bench->config.wheels[UNICYCLE_REACTION].no_load_speed_radps *= wrong ? 9.3f : 1.0f;
        host_fixture_boot(bench);
        assert_contains(self_test(bench), wrong ? "# found reaction wheel far too slow" : PASSED);
        host_fixture_close(bench);
    }
}

static void type_the_advice(host_fixture *bench) {
    for (const char *at = strstr(bench->heard, "; set "); at != NULL;
         at = strstr(at + 1, "; set ")) {
        host_fixture_type_bytes(bench, at + 2, strcspn(at + 2, "\n"));
    }
    host_fixture_run(bench, 0.5);
}

/* With a motor and its encoder both reversed, the two agree with each other. */
static void the_advice_cures_every_mix_of_signs(void **unused) {
    (void)unused;
    static const char *const faults[] = {"reaction-motor-reversed", "reaction-encoder-reversed",
                                         "rolling-motor-reversed", "rolling-encoder-reversed",
                                         "currents-swapped"};
    host_fixture *bench = host_fixture_open("nucleo", 1);
    for (unsigned mix = 1; mix < 1u << COUNT_OF(faults); mix++) {
        size_t planted = 0;
        for (size_t i = 0; i < COUNT_OF(faults); i++) {
            if ((mix >> i & 1u) != 0) {
                host_fixture_fault(bench,
                                   faults[i]); /* again mends it, so settings go back to 0 too */
                planted++;
            }
        }
        self_test(bench);
        assert_int_equal(host_fixture_count(bench, "# found "), planted);
        type_the_advice(bench);
    }
    host_fixture_fault(bench, faults[0]);
    self_test(bench);
    type_the_advice(bench);
    assert_contains(self_test(bench), PASSED);
    assert_balances(bench);
    host_fixture_close(bench);
}

static void two_exchanged_drive_cables_are_both_named(void **state) {
    host_fixture_fault(*state, "motors-swapped");
    host_fixture_fault(*state, "encoders-swapped");
    assert_contains(self_test(*state), "# found motors swapped");
    assert_int_equal(host_fixture_count(*state, "# found encoders swapped"), 1);
    assert_int_equal(host_fixture_count(*state, "# found "), 2);
}

static void zero_currents(unicycle_inputs *inputs) {
    memset(inputs->current_a, 0, sizeof inputs->current_a);
}

static void a_robot_without_current_sensors_passes(void **state) {
    host_fixture *bench = *state;
    bench->tamper = zero_currents;
    assert_contains(self_test(bench), "# rolling_current_input none\r\nok\r\n");
}

static void stop_cuts_the_motors_even_if_the_link_takes_nothing(void **state) {
    host_fixture *bench = *state;
    start_the_motors(bench);
    bench->link_bytes_per_s = 0.0;
    host_fixture_type(bench, "status\nstop\n");
    host_fixture_run(bench, 0.01);
    assert_false(bench->outputs.motors_on);
    bench->link_bytes_per_s = 11520.0;
    assert_contains(host_fixture_finish(bench), "error: stopped\r\n");
    assert_balances(bench);
}

static void the_run_switch_cuts_the_motors(void **state) {
    host_fixture *bench = *state;
    start_the_motors(bench);
    bench->run_switch = false;
    host_fixture_tick(bench);
    assert_false(bench->outputs.motors_on);
    assert_contains(host_fixture_finish(bench), "error: run switch\r\n");
    assert_balances(bench);
}

static void without_a_press_it_times_out_and_nothing_moves(void **state) {
    host_fixture *bench = *state;
    bench->run_switch = true;
    follow_until_arming(bench);
    assert_contains(host_fixture_finish(bench), "error: timed out\r\n");
    assert_near(bench->peak_duty, 0.0, 0.0);
    assert_balances(bench);
}

static void a_press_before_the_warning_moves_nothing(void **state) {
    host_fixture *bench = *state;
    follow_the_poses(bench);
    host_fixture_press(bench);
    assert_contains(host_fixture_finish(bench), "error: button pressed too early\r\n");
    host_fixture_run(bench, 1.0);
    assert_false(bench->state->armed);
    assert_near(bench->peak_duty, 0.0, 0.0);
}

static void turning_one_wheel_twice_is_not_taken_for_a_fault(void **state) {
    host_fixture *bench = *state;
    follow_the_poses(bench);
    turn_by_hand(bench, UNICYCLE_REACTION);
    host_fixture_await(bench, "# step rolling: ");
    turn_by_hand(bench, UNICYCLE_REACTION);
    assert_contains(host_fixture_finish(bench), "error: the same wheel was turned twice\r\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sound_robot_passes),
        cmocka_unit_test(a_torque_drive_is_tested_without_running_away),
        cmocka_unit_test(each_fault_is_named_alone_on_each_robot),
        cmocka_unit_test(a_no_load_speed_that_is_far_off_is_named),
        cmocka_unit_test(so_it_is_on_a_coasting_motor_with_inductance),
        cmocka_unit_test(the_advice_cures_every_mix_of_signs),
        host_fixture_test(the_angle_of_a_turned_imu_is_told),
        host_fixture_test(two_exchanged_drive_cables_are_both_named),
        host_fixture_test(a_robot_without_current_sensors_passes),
        host_fixture_test(stop_cuts_the_motors_even_if_the_link_takes_nothing),
        host_fixture_test(the_run_switch_cuts_the_motors),
        host_fixture_test(without_a_press_it_times_out_and_nothing_moves),
        host_fixture_test(a_press_before_the_warning_moves_nothing),
        host_fixture_test(turning_one_wheel_twice_is_not_taken_for_a_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
