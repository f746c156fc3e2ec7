/* When the motors may run: arming, disarming, and the reasons that the controller gives. */
#include "check.h"
#include "controller/controller_internal.h"
#include "host_fixture.h"

#include <math.h>

static void assert_disarmed(const host_fixture *bench, unicycle_disarm_reason reason) {
    assert_false(bench->state->armed);
    assert_int_equal(bench->state->disarm_reason, reason);
    assert_false(bench->outputs.motors_on);
    assert_true(bench->outputs.led);
    assert_near(bench->outputs.duty[UNICYCLE_REACTION], 0.0, 0.0);
    assert_near(bench->outputs.duty[UNICYCLE_ROLLING], 0.0, 0.0);
}

static double seconds_until_disarmed(host_fixture *bench, double most_s) {
    const uint64_t start_us = bench->now_us;
    while (bench->state->armed && (double)(bench->now_us - start_us) < 1e6 * most_s) {
        host_fixture_tick(bench);
    }
    return 1e-6 * (double)(bench->now_us - start_us);
}

static void it_arms_only_on_the_switch_and_a_press(void **state) {
    host_fixture *bench = *state;
    host_fixture_run(bench, 2.5);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_RUN_SWITCH);
    bench->button = true;
    host_fixture_run(bench, 0.1);
    bench->button = false;
    bench->run_switch = true;
    host_fixture_run(bench, 0.1);
    assert_int_equal(bench->state->blockers, 0);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
    host_fixture_press(bench);
    assert_true(bench->state->armed && bench->outputs.motors_on);
    assert_false(bench->outputs.led);
}

static void a_button_held_since_boot_does_not_arm(void **state) {
    host_fixture *bench = *state;
    bench->run_switch = bench->button = true;
    host_fixture_run(bench, 3.0);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_BUTTON_HELD);
}

static void a_press_that_was_refused_does_not_arm_later(void **state) {
    host_fixture *bench = *state;
    host_fixture_run(bench, 2.5);
    bench->button = true;
    host_fixture_tick(bench);
    bench->run_switch = true;
    host_fixture_run(bench, 0.1);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
}

static void a_button_held_through_a_stop_does_not_arm_again(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->button = true;
    host_fixture_tick(bench);
    unicycle_controller_stop(bench->controller);
    host_fixture_run(bench, 0.05);
    assert_disarmed(bench, UNICYCLE_DISARM_STOP);
}

static void it_will_not_arm_while_calibrating_or_leaning(void **state) {
    host_fixture *bench = *state;
    unicycle_world_hold(bench->world, 0.0, -0.25, false, 0.0);
    host_fixture_run(bench, 0.3);
    host_fixture_press(bench);
    assert_true(bench->state->blockers & UNICYCLE_BLOCKER_CALIBRATING);
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_TILTED);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
}

static void the_run_switch_disarms_in_the_same_tick(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->run_switch = false;
    host_fixture_tick(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_RUN_SWITCH);
    bench->run_switch = true;
    host_fixture_run(bench, 0.05);
    assert_false(bench->state->armed);
}

static void a_fall_disarms_and_is_counted(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    unicycle_world_push(bench->world, -3.0, 0.0);
    assert_between(seconds_until_disarmed(bench, 1.0), 0.05, 0.2);
    assert_disarmed(bench, UNICYCLE_DISARM_FALL);
    assert_int_equal(bench->state->counters.falls, 1);
}

static void the_episode_limit_disarms_on_time(void **state) {
    host_fixture *bench = *state;
    bench->config.settings.tuning.episode_limit_s = 2.0f;
    host_fixture_boot(bench);
    host_fixture_stand(bench);
    assert_near(seconds_until_disarmed(bench, 5.0), 1.5, 0.006);
    assert_disarmed(bench, UNICYCLE_DISARM_EPISODE_LIMIT);
}

static void without_any_imu_the_motors_stop_within_50_ms(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    host_fixture_fault(bench, "imu1-freeze");
    host_fixture_run(bench, 3.0);
    assert_true(bench->state->armed);
    host_fixture_fault(bench, "imu2-silent");
    assert_between(seconds_until_disarmed(bench, 1.0), 0.0, 0.05);
    assert_disarmed(bench, UNICYCLE_DISARM_SENSORS_LOST);
}

static void a_short_stall_is_counted_and_left_out_and_a_long_one_disarms(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    host_fixture_run(bench, 2.0);
    const uint32_t left_out = bench->state->counters.samples_left_out;
    bench->now_us += 20000;
    host_fixture_tick(bench);
    assert_int_equal(bench->state->counters.stalls, 1);
    assert_int_equal(bench->state->counters.samples_left_out, left_out + 1);
    host_fixture_run(bench, 1.0);
    assert_true(bench->state->armed);
    bench->now_us += 200000;
    host_fixture_tick(bench);
    assert_int_equal(bench->state->counters.stalls, 2);
    assert_disarmed(bench, UNICYCLE_DISARM_STALL);
}

static void turn_the_clock_back(unicycle_inputs *inputs) {
    inputs->time_us -= 1000000;
}

static void a_clock_that_goes_back_disarms(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->tamper = turn_the_clock_back;
    host_fixture_tick(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_STALL);
}

static void commands_and_settings_are_refused_at_the_wrong_time(void **state) {
    host_fixture *bench = *state;
    unicycle_settings settings = *unicycle_controller_settings(bench->controller);
    assert_int_equal(unicycle_controller_set_speed(bench->controller, 0.1f),
                     UNICYCLE_ERROR_DISARMED);
    settings.tuning.duty_limit[UNICYCLE_ROLLING] = 1.5f;
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_controller_set_tuning(bench->controller, &settings.tuning),
                     UNICYCLE_ERROR_ARGUMENT);
    host_fixture_stand(bench);
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &bench->config.settings),
                     UNICYCLE_ERROR_ARMED);
    assert_int_equal(unicycle_controller_go_to(bench->controller, NAN), UNICYCLE_ERROR_ARGUMENT);
}

static void the_duty_limit_holds_through_a_fall(void **state) {
    host_fixture *bench = *state;
    bench->config.settings.tuning.duty_limit[UNICYCLE_REACTION] = 0.4f;
    bench->config.settings.tuning.duty_limit[UNICYCLE_ROLLING] = 0.4f;
    host_fixture_boot(bench);
    host_fixture_stand(bench);
    unicycle_world_push(bench->world, 2.0, -3.0);
    host_fixture_run(bench, 1.0);
    assert_near(bench->peak_duty, 0.4f, 0.0);
}

static void a_clock_that_stands_still_disarms(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    unicycle_controller_step(bench->controller, &bench->inputs, &bench->outputs);
    assert_disarmed(bench, UNICYCLE_DISARM_STALL);
}

static void arm_in_test_mode(host_fixture *bench) {
    unicycle_world_hold(bench->world, 0.0, 0.8, true, 0.0);
    host_fixture_run(bench, 2.5);
    assert_int_equal(unicycle_controller_set_test_mode(bench->controller, true), UNICYCLE_OK);
    host_fixture_press(bench);
    assert_true(bench->state->armed);
}

static void test_mode_keeps_to_the_duty_limits(void **state) {
    host_fixture *bench = *state;
    bench->config.settings.tuning.duty_limit[UNICYCLE_REACTION] = 0.2f;
    bench->config.settings.tuning.duty_limit[UNICYCLE_ROLLING] = 0.3f;
    host_fixture_boot(bench);
    arm_in_test_mode(bench);
    unicycle_controller_set_test_duty(bench->controller, (const float[]){0.8f, -0.8f});
    host_fixture_tick(bench);
    assert_near(bench->outputs.duty[UNICYCLE_REACTION], 0.2f, 0.0);
    assert_near(bench->outputs.duty[UNICYCLE_ROLLING], -0.3f, 0.0);
}

static void disarming_ends_test_mode_and_brings_the_safety_angle_back(void **state) {
    host_fixture *bench = *state;
    arm_in_test_mode(bench);
    bench->run_switch = false;
    host_fixture_tick(bench);
    host_fixture_press(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_RUN_SWITCH);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_TILTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(it_arms_only_on_the_switch_and_a_press),
        host_fixture_test(a_button_held_since_boot_does_not_arm),
        host_fixture_test(a_press_that_was_refused_does_not_arm_later),
        host_fixture_test(a_button_held_through_a_stop_does_not_arm_again),
        host_fixture_test(it_will_not_arm_while_calibrating_or_leaning),
        host_fixture_test(the_run_switch_disarms_in_the_same_tick),
        host_fixture_test(a_fall_disarms_and_is_counted),
        host_fixture_test(the_episode_limit_disarms_on_time),
        host_fixture_test(without_any_imu_the_motors_stop_within_50_ms),
        host_fixture_test(a_short_stall_is_counted_and_left_out_and_a_long_one_disarms),
        host_fixture_test(a_clock_that_goes_back_disarms),
        host_fixture_test(commands_and_settings_are_refused_at_the_wrong_time),
        host_fixture_test(the_duty_limit_holds_through_a_fall),
        host_fixture_test(a_clock_that_stands_still_disarms),
        host_fixture_test(test_mode_keeps_to_the_duty_limits),
        host_fixture_test(disarming_ends_test_mode_and_brings_the_safety_angle_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
