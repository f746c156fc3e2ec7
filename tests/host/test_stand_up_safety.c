/* Each rule that keeps getting up safe. */
#include "lying_robot.h"
#include "worlds.h"

#include <math.h>

static void assert_motors_stay_off(host_fixture *bench, double seconds) {
    for (long ticks = lround(seconds / bench->robot.period_s); ticks > 0; ticks--) {
        host_fixture_tick(bench);
        assert_false(bench->outputs.motors_on);
        assert_true(bench->outputs.duty[0] == 0.0f && bench->outputs.duty[1] == 0.0f);
    }
}

static void assert_disarmed(const host_fixture *bench, unicycle_disarm_reason reason) {
    assert_false(bench->state->armed);
    assert_int_equal(bench->state->disarm_reason, reason);
}

static void knock_over(host_fixture *bench) {
    for (int i = 0; i < 4; i++) {
        unicycle_world_push(bench->world, 5.0, 0.0);
        host_fixture_run(bench, 0.02);
    }
    host_fixture_run(bench, 0.5);
    assert_true(truth_of(bench)->on_its_side);
}

static void without_a_policy_or_learning_no_wheel_turns(void **unused) {
    (void)unused;
    host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_BUTTON), 1, 0);
    assert_contains(host_fixture_ask(bench, "forget"), "ok");
    assert_contains(host_fixture_ask(bench, "set learn 0"), "ok");
    host_fixture_press(bench);
    assert_motors_stay_off(bench, 3.0);
    assert_disarmed(bench, UNICYCLE_DISARM_CANNOT_GET_UP);
    host_fixture_close(bench);
}

static void it_is_off_by_default(void **unused) {
    (void)unused;
    assert_int_equal(unicycle_config_default().stand_up.when, UNICYCLE_STAND_UP_OFF);
    host_fixture *bench = lay_down(lying_mini(example_robot(MINI).stand_up), 1, 0);
    host_fixture_press(bench);
    assert_true(bench->state->blockers & UNICYCLE_BLOCKER_TILTED);
    assert_motors_stay_off(bench, 3.0);
    assert_false(bench->state->armed);
    host_fixture_close(bench);
}

static void it_needs_the_run_switch_and_then_a_fresh_press(void **unused) {
    (void)unused;
    host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
    bench->button = true;
    assert_motors_stay_off(bench, 3.0);
    bench->run_switch = true;
    assert_motors_stay_off(bench, 3.0);
    bench->button = false;
    assert_motors_stay_off(bench, 3.0);
    assert_false(bench->state->armed);
    host_fixture_press(bench);
    assert_true(is_getting_up(bench));
    host_fixture_close(bench);
}

static void the_link_can_neither_start_it_nor_steer_it(void **unused) {
    (void)unused;
    static const char *const lines[] = {"goto 1",         "speed 0.2", "turn 90", "drive 0.2 10",
                                        "set stand_up 2", "arm",       "standup"};
    host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
    bench->run_switch = true;
    for (int pressed = 0; pressed <= 1; pressed++) {
        for (size_t i = 0; i < COUNT_OF(lines); i++) {
            assert_contains(host_fixture_ask(bench, lines[i]), "error: ");
        }
        assert_motors_stay_off(bench, pressed ? 1.0 : 3.0);
        assert_int_equal(is_getting_up(bench), pressed);
        host_fixture_press(bench);
    }
    host_fixture_close(bench);
}

static void the_led_blinks_for_two_seconds_before_a_wheel_turns(void **unused) {
    (void)unused;
    host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_BUTTON), 1, 0);
    host_fixture_press(bench);
    const uint64_t pressed_us = bench->now_us;
    int flashes = 0;
    while (!bench->outputs.motors_on && bench->state->armed) {
        const bool was_lit = bench->outputs.led;
        host_fixture_tick(bench);
        flashes += bench->outputs.led && !was_lit;
    }
    assert_between((double)(bench->now_us - pressed_us) / 1e6, 1.99, 2.01);
    assert_in_range(flashes, 9, 10);
    assert_near(bench->peak_duty, 0.0, 0.0);
    host_fixture_close(bench);
}

static void stop_and_the_run_switch_end_it_at_once_and_for_good(void **unused) {
    (void)unused;
    static const double warning_spinning_and_rising_s[] = {1.0, 2.2, 2.5};
    for (size_t i = 0; i < 2 * COUNT_OF(warning_spinning_and_rising_s); i++) {
        host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
        host_fixture_press(bench);
        host_fixture_run(bench, warning_spinning_and_rising_s[i / 2]);
        assert_true(is_getting_up(bench));
        assert_int_equal(bench->outputs.motors_on, i >= 2);
        if (i % 2) {
            host_fixture_type(bench, "stop\n");
            host_fixture_tick(bench);
        } else {
            bench->run_switch = false;
            assert_motors_stay_off(bench, bench->robot.period_s);
            bench->run_switch = true;
        }
        assert_motors_stay_off(bench, 5.0);
        assert_disarmed(bench, i % 2 ? UNICYCLE_DISARM_STOP : UNICYCLE_DISARM_RUN_SWITCH);
        host_fixture_close(bench);
    }
}

static void lost_imus_stop_the_motors(void **unused) {
    (void)unused;
    static const double spinning_and_rising_s[] = {2.2, 2.5};
    for (size_t i = 0; i < COUNT_OF(spinning_and_rising_s); i++) {
        host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
        host_fixture_press(bench);
        host_fixture_run(bench, spinning_and_rising_s[i]);
        host_fixture_fault(bench, "imus-silent");
        host_fixture_run(bench, 0.048);
        assert_motors_stay_off(bench, 8.5);
        assert_disarmed(bench, UNICYCLE_DISARM_SENSORS_LOST);
        host_fixture_close(bench);
    }
}

static void it_gives_up_after_its_tries(void **unused) {
    (void)unused;
    for (unsigned tries = 0; tries <= 2; tries++) {
        unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_AUTOMATIC);
        robot.stand_up_tries = tries;
        host_fixture *bench = lay_down(robot, 1, 0);
        host_fixture_fault(bench, "mass=200");
        host_fixture_run(bench, 0.5);
        host_fixture_press(bench);
        let_it_try(bench);
        assert_disarmed(bench, UNICYCLE_DISARM_CANNOT_GET_UP);
        assert_int_equal(bench->state->counters.kicks, tries ? tries : 3);
        assert_motors_stay_off(bench, 3.0);
        host_fixture_close(bench);
    }
}

static void a_flywheel_that_does_not_answer_is_not_kicked(void **unused) {
    (void)unused;
    static const char *const faults[] = {"reaction-motor-reversed", "reaction-encoder-reversed",
                                         "reaction-motor-dead", "reaction-encoder-dead"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
        host_fixture_fault(bench, faults[i]);
        host_fixture_run(bench, 0.1);
        host_fixture_press(bench);
        host_fixture_run(bench, 2.2);
        assert_disarmed(bench, UNICYCLE_DISARM_CANNOT_GET_UP);
        assert_between(bench->peak_duty, 0.1, 0.3);
        host_fixture_close(bench);
    }
}

static void read_a_low_battery(unicycle_inputs *inputs) {
    inputs->battery_v = 9.0f;
}

static void a_low_battery_ends_it(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_AUTOMATIC);
    robot.battery_v = 12.0;
    robot.battery_low_v = 10.0;
    host_fixture *bench = host_fixture_open_robot(&robot, 1);
    host_fixture_stand(bench);
    bench->tamper = read_a_low_battery;
    host_fixture_run(bench, 6.0);
    assert_true(stands(bench));
    knock_over(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_FALL);
    host_fixture_run(bench, 4.0);
    host_fixture_press(bench);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_BATTERY_LOW);
    host_fixture_close(bench);
}

static void the_duty_limit_holds_in_the_kick(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_BUTTON);
    robot.wheels[UNICYCLE_REACTION].duty_limit = 0.85;
    host_fixture *bench = lay_down(robot, 1, 0);
    host_fixture_press(bench);
    let_it_try(bench);
    assert_true(stands(bench));
    assert_near(bench->peak_duty, 0.85, 1e-6);
    host_fixture_close(bench);
}

static void only_automatic_gets_up_after_a_fall(void **unused) {
    (void)unused;
    for (int automatic = 0; automatic <= 1; automatic++) {
        host_fixture *bench = lay_down(
            lying_mini(automatic ? UNICYCLE_STAND_UP_AUTOMATIC : UNICYCLE_STAND_UP_BUTTON), 1, 0);
        host_fixture_press(bench);
        let_it_try(bench);
        host_fixture_run(bench, 2.0);
        knock_over(bench);
        assert_int_equal(bench->state->armed, automatic);
        assert_int_equal(bench->state->counters.falls, 1);
        assert_motors_stay_off(bench, 2.0);
        let_it_try(bench);
        assert_int_equal(stands(bench), automatic);
        host_fixture_close(bench);
    }
}

/* Otherwise a robot that cannot stay up would go on for ever. */
static void only_standing_for_a_while_earns_fresh_tries(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_AUTOMATIC);
    robot.stand_up_tries = 1;
    host_fixture *bench = lay_down(robot, 1, 0);
    host_fixture_press(bench);
    let_it_try(bench);
    host_fixture_run(bench, 4.0);
    knock_over(bench);
    let_it_try(bench);
    assert_true(stands(bench));
    knock_over(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_CANNOT_GET_UP);
    host_fixture_close(bench);
}

static void the_odometry_and_the_episode_limit_outlast_a_fall(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_AUTOMATIC);
    robot.episode_limit_s = 18.0;
    host_fixture *bench = host_fixture_open_robot(&robot, 1);
    host_fixture_stand(bench);
    assert_int_equal(unicycle_controller_go_to(bench->controller, 1.0f), UNICYCLE_OK);
    host_fixture_run(bench, 7.0);
    knock_over(bench);
    let_it_try(bench);
    assert_true(stands(bench));
    assert_near(bench->state->position_m[0], 1.0, 0.15);
    assert_near(truth_of(bench)->position_m[0], 1.0, 0.15);
    host_fixture_run(bench, 20.6 - (double)bench->now_us / 1e6);
    assert_disarmed(bench, UNICYCLE_DISARM_EPISODE_LIMIT);
    host_fixture_close(bench);
}

static void a_press_is_refused_at_any_other_angle(void **unused) {
    (void)unused;
    static const double poses_rad[][2] = {{0.7, 0.0}, {1.2, 0.0}, {REST_RAD, 0.25}, {0.0, -0.7}};
    for (size_t i = 0; i < COUNT_OF(poses_rad); i++) {
        host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_BUTTON), 1, 0);
        unicycle_world_hold(bench->world, poses_rad[i][0], poses_rad[i][1], true, 0.5);
        host_fixture_run(bench, 2.5);
        host_fixture_press(bench);
        assert_false(bench->state->armed);
        assert_true(bench->state->blockers & UNICYCLE_BLOCKER_TILTED);
        host_fixture_close(bench);
    }
}

/* A third of a degree each way, at 2 Hz. */
static void it_does_not_kick_in_a_hand_that_holds_it_at_its_rest_angle(void **unused) {
    (void)unused;
    host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
    for (int i = 0; i < 40; i++) {
        unicycle_world_hold(bench->world, REST_RAD + (i % 2 ? 0.006 : -0.006), 0.0, true, 0.25);
        host_fixture_press(bench);
        assert_motors_stay_off(bench, 0.25);
    }
    host_fixture_close(bench);
}

static void picking_it_up_ends_it_before_the_kick(void **unused) {
    (void)unused;
    static const double warning_and_spinning_s[] = {1.0, 2.05};
    for (size_t i = 0; i < COUNT_OF(warning_and_spinning_s); i++) {
        host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_AUTOMATIC), 1, 0);
        host_fixture_press(bench);
        host_fixture_run(bench, warning_and_spinning_s[i]);
        unicycle_world_hold(bench->world, 0.0, 0.0, true, 0.7);
        host_fixture_run(bench, 0.25);
        assert_disarmed(bench, UNICYCLE_DISARM_HELD);
        assert_motors_stay_off(bench, 3.0);
        assert_between(bench->peak_duty, 0.0, 0.3);
        host_fixture_close(bench);
    }
}

static void a_robot_that_is_picked_up_after_a_fall_disarms(void **unused) {
    (void)unused;
    const unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_AUTOMATIC);
    host_fixture *bench = host_fixture_open_robot(&robot, 1);
    host_fixture_stand(bench);
    knock_over(bench);
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.5);
    assert_motors_stay_off(bench, 8.0);
    assert_disarmed(bench, UNICYCLE_DISARM_HELD);
    host_fixture_close(bench);
}

static void a_config_that_makes_no_sense_is_refused(void **unused) {
    (void)unused;
    static const unicycle_stand_up_config absurd[] = {
        {UNICYCLE_STAND_UP_BUTTON, 0, {0.0f, 0.0f}},
        {UNICYCLE_STAND_UP_BUTTON, 0, {0.9f, NAN}},
        {UNICYCLE_STAND_UP_BUTTON, 0, {53.6f, 0.9f}},
        {UNICYCLE_STAND_UP_AUTOMATIC, 11, {0.9f, 0.9f}},
        {(unicycle_stand_up)3, 0, {0.9f, 0.9f}}};
    const unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_BUTTON);
    unicycle_config config = unicycle_robot_config(&robot);
    unicycle_controller *controller = NULL;
    assert_int_equal(unicycle_controller_init(&controller, NULL, 0, &config),
                     UNICYCLE_ERROR_MEMORY);
    for (size_t i = 0; i < COUNT_OF(absurd); i++) {
        config.stand_up = absurd[i];
        assert_int_equal(unicycle_controller_init(&controller, NULL, 0, &config),
                         UNICYCLE_ERROR_ARGUMENT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_a_policy_or_learning_no_wheel_turns),
        cmocka_unit_test(it_is_off_by_default),
        cmocka_unit_test(it_needs_the_run_switch_and_then_a_fresh_press),
        cmocka_unit_test(the_link_can_neither_start_it_nor_steer_it),
        cmocka_unit_test(the_led_blinks_for_two_seconds_before_a_wheel_turns),
        cmocka_unit_test(stop_and_the_run_switch_end_it_at_once_and_for_good),
        cmocka_unit_test(lost_imus_stop_the_motors),
        cmocka_unit_test(it_gives_up_after_its_tries),
        cmocka_unit_test(a_flywheel_that_does_not_answer_is_not_kicked),
        cmocka_unit_test(a_low_battery_ends_it),
        cmocka_unit_test(the_duty_limit_holds_in_the_kick),
        cmocka_unit_test(only_automatic_gets_up_after_a_fall),
        cmocka_unit_test(only_standing_for_a_while_earns_fresh_tries),
        cmocka_unit_test(the_odometry_and_the_episode_limit_outlast_a_fall),
        cmocka_unit_test(a_press_is_refused_at_any_other_angle),
        cmocka_unit_test(it_does_not_kick_in_a_hand_that_holds_it_at_its_rest_angle),
        cmocka_unit_test(picking_it_up_ends_it_before_the_kick),
        cmocka_unit_test(a_robot_that_is_picked_up_after_a_fall_disarms),
        cmocka_unit_test(a_config_that_makes_no_sense_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
