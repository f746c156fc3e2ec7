/* When the motors may run: arming, disarming, and the reasons that the controller gives. */
#include "check.h"
#include "controller/controller_internal.h"
#include "workbench.h"

#include <math.h>

static void assert_disarmed(const workbench *bench, unicycle_disarm_reason reason) {
    assert_false(bench->state->armed);
    assert_int_equal(bench->state->disarm_reason, reason);
    assert_false(bench->outputs.motors_on);
    assert_true(bench->outputs.led);
    assert_near(bench->outputs.duty[UNICYCLE_REACTION], 0.0, 0.0);
    assert_near(bench->outputs.duty[UNICYCLE_ROLLING], 0.0, 0.0);
}

static double seconds_until_disarmed(workbench *bench, double most_s) {
    const uint64_t start_us = bench->now_us;
    while (bench->state->armed && (double)(bench->now_us - start_us) < 1e6 * most_s) {
        workbench_tick(bench);
    }
    return 1e-6 * (double)(bench->now_us - start_us);
}

static void it_arms_only_on_the_switch_and_a_press(void **state) {
    workbench *bench = *state;
    workbench_run(bench, 2.5);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_RUN_SWITCH);
    bench->button = true;
    workbench_run(bench, 0.1);
    bench->button = false;
    bench->run_switch = true;
    workbench_run(bench, 0.1);
    assert_int_equal(bench->state->blockers, 0);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
    workbench_press(bench);
    assert_true(bench->state->armed && bench->outputs.motors_on);
    assert_false(bench->outputs.led);
}

static void a_button_held_since_boot_does_not_arm(void **state) {
    workbench *bench = *state;
    bench->run_switch = bench->button = true;
    workbench_run(bench, 3.0);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_BUTTON_HELD);
}

static void a_press_that_was_refused_does_not_arm_later(void **state) {
    workbench *bench = *state;
    workbench_run(bench, 2.5);
    bench->button = true;
    workbench_tick(bench);
    bench->run_switch = true;
    workbench_run(bench, 0.1);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
}

static void a_button_held_through_a_stop_does_not_arm_again(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    bench->button = true;
    workbench_tick(bench);
    unicycle_controller_stop(bench->controller);
    workbench_run(bench, 0.05);
    assert_disarmed(bench, UNICYCLE_DISARM_STOP);
}

static void it_will_not_arm_while_calibrating_or_leaning(void **state) {
    workbench *bench = *state;
    unicycle_world_hold(bench->world, 0.0, -0.25, false, 0.0);
    workbench_run(bench, 0.3);
    workbench_press(bench);
    assert_true(bench->state->blockers & UNICYCLE_BLOCKER_CALIBRATING);
    workbench_run(bench, 2.5);
    workbench_press(bench);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_TILTED);
    assert_disarmed(bench, UNICYCLE_DISARM_NONE);
}

static void the_run_switch_disarms_in_the_same_tick(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    bench->run_switch = false;
    workbench_tick(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_RUN_SWITCH);
    bench->run_switch = true;
    workbench_run(bench, 0.05);
    assert_false(bench->state->armed);
}

static void a_fall_disarms_and_is_counted(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    unicycle_world_push(bench->world, -3.0, 0.0);
    assert_between(seconds_until_disarmed(bench, 1.0), 0.05, 0.2);
    assert_disarmed(bench, UNICYCLE_DISARM_FALL);
    assert_int_equal(bench->state->counters.falls, 1);
}

static void the_episode_limit_disarms_on_time(void **state) {
    workbench *bench = *state;
    bench->config.settings.tuning.episode_limit_s = 2.0f;
    workbench_boot(bench);
    workbench_stand(bench);
    assert_near(seconds_until_disarmed(bench, 5.0), 1.5, 0.006);
    assert_disarmed(bench, UNICYCLE_DISARM_EPISODE_LIMIT);
}

static void without_any_imu_the_motors_stop_within_50_ms(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    workbench_fault(bench, "imu1-freeze");
    workbench_run(bench, 3.0);
    assert_true(bench->state->armed);
    workbench_fault(bench, "imu2-silent");
    assert_between(seconds_until_disarmed(bench, 1.0), 0.0, 0.05);
    assert_disarmed(bench, UNICYCLE_DISARM_SENSORS_LOST);
}

static void a_short_stall_is_counted_and_left_out_and_a_long_one_disarms(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    workbench_run(bench, 2.0);
    const uint32_t left_out = bench->state->counters.samples_left_out;
    bench->now_us += 20000;
    workbench_tick(bench);
    assert_int_equal(bench->state->counters.stalls, 1);
    assert_int_equal(bench->state->counters.samples_left_out, left_out + 1);
    workbench_run(bench, 1.0);
    assert_true(bench->state->armed);
    bench->now_us += 200000;
    workbench_tick(bench);
    assert_int_equal(bench->state->counters.stalls, 2);
    assert_disarmed(bench, UNICYCLE_DISARM_STALL);
}

static void turn_the_clock_back(unicycle_inputs *inputs) {
    inputs->time_us -= 1000000;
}

static void a_clock_that_goes_back_disarms(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    bench->tamper = turn_the_clock_back;
    workbench_tick(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_STALL);
}

static void commands_and_settings_are_refused_at_the_wrong_time(void **state) {
    workbench *bench = *state;
    unicycle_settings settings = *unicycle_controller_settings(bench->controller);
    assert_int_equal(unicycle_controller_set_speed(bench->controller, 0.1f),
                     UNICYCLE_ERROR_DISARMED);
    settings.tuning.duty_limit[UNICYCLE_ROLLING] = 1.5f;
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_controller_set_tuning(bench->controller, &settings.tuning),
                     UNICYCLE_ERROR_ARGUMENT);
    workbench_stand(bench);
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &bench->config.settings),
                     UNICYCLE_ERROR_ARMED);
    assert_int_equal(unicycle_controller_go_to(bench->controller, NAN), UNICYCLE_ERROR_ARGUMENT);
}

static void the_duty_limit_holds_through_a_fall(void **state) {
    workbench *bench = *state;
    bench->config.settings.tuning.duty_limit[UNICYCLE_REACTION] = 0.4f;
    bench->config.settings.tuning.duty_limit[UNICYCLE_ROLLING] = 0.4f;
    workbench_boot(bench);
    workbench_stand(bench);
    unicycle_world_push(bench->world, 2.0, -3.0);
    workbench_run(bench, 1.0);
    assert_near(bench->peak_duty, 0.4f, 0.0);
}

static void a_clock_that_stands_still_disarms(void **state) {
    workbench *bench = *state;
    workbench_stand(bench);
    unicycle_controller_step(bench->controller, &bench->inputs, &bench->outputs);
    assert_disarmed(bench, UNICYCLE_DISARM_STALL);
}

static void arm_in_test_mode(workbench *bench) {
    unicycle_world_hold(bench->world, 0.0, 0.8, true, 0.0);
    workbench_run(bench, 2.5);
    assert_int_equal(unicycle_controller_set_test_mode(bench->controller, true), UNICYCLE_OK);
    workbench_press(bench);
    assert_true(bench->state->armed);
}

static void test_mode_keeps_to_the_duty_limits(void **state) {
    workbench *bench = *state;
    bench->config.settings.tuning.duty_limit[UNICYCLE_REACTION] = 0.2f;
    bench->config.settings.tuning.duty_limit[UNICYCLE_ROLLING] = 0.3f;
    workbench_boot(bench);
    arm_in_test_mode(bench);
    unicycle_controller_set_test_duty(bench->controller, (const float[]){0.8f, -0.8f});
    workbench_tick(bench);
    assert_near(bench->outputs.duty[UNICYCLE_REACTION], 0.2f, 0.0);
    assert_near(bench->outputs.duty[UNICYCLE_ROLLING], -0.3f, 0.0);
}

static void disarming_ends_test_mode_and_brings_the_safety_angle_back(void **state) {
    workbench *bench = *state;
    arm_in_test_mode(bench);
    bench->run_switch = false;
    workbench_tick(bench);
    workbench_press(bench);
    assert_disarmed(bench, UNICYCLE_DISARM_RUN_SWITCH);
    assert_int_equal(bench->state->blockers, UNICYCLE_BLOCKER_TILTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        workbench_test(it_arms_only_on_the_switch_and_a_press),
        workbench_test(a_button_held_since_boot_does_not_arm),
        workbench_test(a_press_that_was_refused_does_not_arm_later),
        workbench_test(a_button_held_through_a_stop_does_not_arm_again),
        workbench_test(it_will_not_arm_while_calibrating_or_leaning),
        workbench_test(the_run_switch_disarms_in_the_same_tick),
        workbench_test(a_fall_disarms_and_is_counted),
        workbench_test(the_episode_limit_disarms_on_time),
        workbench_test(without_any_imu_the_motors_stop_within_50_ms),
        workbench_test(a_short_stall_is_counted_and_left_out_and_a_long_one_disarms),
        workbench_test(a_clock_that_goes_back_disarms),
        workbench_test(commands_and_settings_are_refused_at_the_wrong_time),
        workbench_test(the_duty_limit_holds_through_a_fall),
        workbench_test(a_clock_that_stands_still_disarms),
        workbench_test(test_mode_keeps_to_the_duty_limits),
        workbench_test(disarming_ends_test_mode_and_brings_the_safety_angle_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
