/* What the link can and cannot make the robot do. */
#include "check.h"
#include "host_fixture.h"

#include <math.h>

#define OK "ok\r\n"
#define STALE "error: sent before arming; send it again\r\n"

static void assert_stays_put(host_fixture *bench) {
    for (int tick = 0; tick < 600; tick++) {
        host_fixture_tick(bench);
        assert_true(bench->state->armed);
        assert_int_equal(bench->state->motion, UNICYCLE_MOTION_HOLDING);
    }
    assert_near(unicycle_world_truth(bench->world)->position_m[0], 0.0, 0.1);
}

static void a_motion_command_behind_a_procedure_does_not_survive_arming(void **state) {
    host_fixture *bench = *state;
    host_fixture_type(bench, "calibrate accel\ngoto 3\nspeed 0.3\nturn 90\ndrive 0.2 30\n");
    host_fixture_stand(bench);
    assert_stays_put(bench);
    assert_contains(bench->heard, STALE STALE STALE STALE);
    assert_string_equal(host_fixture_ask(bench, "goto 1"), OK);
}

static void nor_does_one_that_waits_for_a_slow_link(void **state) {
    host_fixture *bench = *state;
    bench->link_bytes_per_s = 0.0;
    host_fixture_type(bench, "status\ngoto 3\n");
    host_fixture_stand(bench);
    bench->link_bytes_per_s = 11520.0;
    assert_stays_put(bench);
}

static void nor_does_one_from_the_episode_before(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->link_bytes_per_s = 0.0;
    host_fixture_type(bench, "status\ngoto 3\nstop\n");
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.5);
    host_fixture_stand(bench);
    bench->link_bytes_per_s = 11520.0;
    assert_stays_put(bench);
    assert_contains(bench->heard, STALE);
}

static void nor_does_one_that_lacked_only_its_line_end(void **state) {
    host_fixture *bench = *state;
    host_fixture_type(bench, "goto 3");
    host_fixture_stand(bench);
    assert_string_equal(host_fixture_ask(bench, ""), STALE);
    assert_stays_put(bench);
}

static void a_link_that_only_receives_can_stop_the_robot(void **state) {
    host_fixture *bench = *state;
    bench->hal.link_write = NULL;
    bench->log_switch = true;
    host_fixture_boot(bench);
    host_fixture_type(bench, "status\nhelp\n");
    host_fixture_stand(bench);
    host_fixture_type(bench, "stop\n");
    host_fixture_tick(bench);
    host_fixture_tick(bench);
    assert_false(bench->outputs.motors_on);
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_STOP);
}

static void fence_in(host_fixture *bench, float fence_m) {
    bench->config.fence_m = fence_m;
    bench->config.settings.tuning.learn = false;
    host_fixture_boot(bench);
    host_fixture_stand(bench);
}

/* Sends `line` twice a second. Returns the farthest that the robot truly got. */
static double keep_sending(host_fixture *bench, const char *line, int seconds) {
    const double *place_m = unicycle_world_truth(bench->world)->position_m;
    double farthest_m = 0.0;
    for (int i = 0; i < 2 * seconds; i++) {
        assert_string_equal(host_fixture_ask(bench, line), OK);
        host_fixture_run(bench, 0.5);
        farthest_m = fmax(farthest_m, hypot(place_m[0], place_m[1]));
    }
    assert_true(bench->state->armed);
    return farthest_m;
}

static void a_place_beyond_the_fence_is_refused(void **state) {
    host_fixture *bench = *state;
    fence_in(bench, 10.0f);
    assert_string_equal(host_fixture_ask(bench, "goto 1000000"),
                        "error: beyond the robot file's fence_m of 10.0\r\n");
    assert_int_equal(unicycle_controller_go_to(bench->controller, -10.1f), UNICYCLE_ERROR_ARGUMENT);
    assert_stays_put(bench);
    assert_string_equal(host_fixture_ask(bench, "goto -9.9"), OK);
}

static void a_speed_ends_at_the_fence_on_either_side(void **unused) {
    (void)unused;
    for (size_t robot = 0; robot < EXAMPLE_ROBOTS; robot++) {
        host_fixture *bench = host_fixture_open(example_robot_names[robot], 1);
        fence_in(bench, 1.5f);
        assert_near(keep_sending(bench, "speed 5", 12), 1.5, 0.1);
        assert_near(keep_sending(bench, "speed -0.3", 20), 1.5, 0.1);
        assert_near(unicycle_world_truth(bench->world)->position_m[0], -1.5, 0.1);
        host_fixture_close(bench);
    }
}

static void a_curve_ends_at_the_fence_too(void **unused) {
    (void)unused;
    static const char *const lines[] = {"drive 0.4 10", "drive -0.4 -30", "drive 0.3 0"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        host_fixture *bench = host_fixture_open("wheelbot", 1);
        fence_in(bench, 1.0f);
        assert_between(keep_sending(bench, lines[i], 25), 0.7, 1.1);
        host_fixture_close(bench);
    }
}

static void a_drive_that_is_not_renewed_stops_turning_and_rolling(void **unused) {
    (void)unused;
    host_fixture *bench = host_fixture_open("wheelbot", 1);
    const unicycle_truth *truth = unicycle_world_truth(bench->world);
    fence_in(bench, 10.0f);
    (void)keep_sending(bench, "drive 0.2 45", 3);
    assert_between(truth->yaw_rad, 2.1, 2.5);
    host_fixture_run(bench, 6.0);
    assert_between(truth->yaw_rad, 2.5, 3.0);
    assert_int_equal(bench->state->motion, UNICYCLE_MOTION_HOLDING);
    host_fixture_close(bench);
}

static void a_speed_in_every_tick_ends_there_too(void **state) {
    host_fixture *bench = *state;
    fence_in(bench, 0.5f);
    for (int tick = 0; tick < 6000; tick++) {
        assert_int_equal(unicycle_controller_set_speed(bench->controller, 5.0f), UNICYCLE_OK);
        host_fixture_tick(bench);
    }
    assert_near(unicycle_world_truth(bench->world)->position_m[0], 0.5, 0.05);
}

/* Backwards along the path is outwards, once the robot has turned about. */
static void turning_is_no_way_through_the_fence(void **unused) {
    (void)unused;
    host_fixture *bench = host_fixture_open("wheelbot", 1);
    fence_in(bench, 1.0f);
    assert_near(keep_sending(bench, "goto 0.8", 8), 0.8, 0.1);
    assert_string_equal(host_fixture_ask(bench, "turn 180"), OK);
    assert_string_equal(host_fixture_ask(bench, "goto -0.9"), OK);
    assert_near(keep_sending(bench, "stream off", 30), 1.0, 0.1);
    assert_contains(host_fixture_ask(bench, "goto 0"), "error: beyond");
    assert_string_equal(host_fixture_ask(bench, "goto 2.3"), OK);
    host_fixture_close(bench);
}

static void without_the_keys_there_is_no_fence_and_no_ceiling(void **state) {
    host_fixture *bench = *state;
    fence_in(bench, 0.0f);
    assert_string_equal(host_fixture_ask(bench, "goto 1000000"), OK);
    assert_string_equal(host_fixture_ask(bench, "stop"), OK);
    assert_string_equal(host_fixture_ask(bench, "set max_speed_mps 3"), OK);
}

static void no_limit_is_loosened_beyond_the_robot_file(void **state) {
    host_fixture *bench = *state;
    bench->config.limits_are_ceilings = true;
    bench->config.settings.tuning.duty_limit[UNICYCLE_ROLLING] = 0.6f;
    bench->config.settings.tuning.episode_limit_s = 60.0f;
    host_fixture_boot(bench);
    assert_string_equal(host_fixture_ask(bench, "set rolling_duty_limit 0.7"),
                        "error: the robot file limits rolling_duty_limit to 0.6\r\n");
    assert_contains(host_fixture_ask(bench, "set episode_limit_s 0"), "episode_limit_s to 60.0");
    assert_contains(host_fixture_ask(bench, "set safety_angle_rad 1"), "safety_angle_rad to 0.21");
    assert_string_equal(host_fixture_ask(bench, "set rolling_duty_limit 0.3"), OK);
    assert_string_equal(host_fixture_ask(bench, "set rolling_duty_limit 0.6"), OK);
    assert_string_equal(host_fixture_ask(bench, "set log_period_s 5"), OK);

    unicycle_settings settings = *unicycle_controller_settings(bench->controller);
    settings.tuning.max_speed_mps = 1.0f;
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_controller_set_tuning(bench->controller, &settings.tuning),
                     UNICYCLE_ERROR_ARGUMENT);
}

static void an_old_record_does_not_override_a_tightened_robot_file(void **state) {
    host_fixture *bench = *state;
    assert_string_equal(host_fixture_ask(bench, "set max_speed_mps 0.1"), OK);
    assert_string_equal(host_fixture_ask(bench, "set level_roll_rad 0.02"), OK);
    assert_string_equal(host_fixture_ask(bench, "save"), OK);
    bench->config.limits_are_ceilings = true;
    bench->config.settings.tuning.duty_limit[UNICYCLE_REACTION] = 0.4f;
    bench->config.settings.tuning.episode_limit_s = 30.0f;
    host_fixture_boot(bench);
    const unicycle_settings *settings = unicycle_controller_settings(bench->controller);
    assert_near(settings->tuning.duty_limit[UNICYCLE_REACTION], 0.4f, 0.0);
    assert_near(settings->tuning.episode_limit_s, 30.0, 0.0);
    assert_near(settings->tuning.max_speed_mps, 0.1f, 0.0);
    assert_near(settings->level_rad[UNICYCLE_ROLL], 0.02f, 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(a_motion_command_behind_a_procedure_does_not_survive_arming),
        host_fixture_test(nor_does_one_that_waits_for_a_slow_link),
        host_fixture_test(nor_does_one_from_the_episode_before),
        host_fixture_test(nor_does_one_that_lacked_only_its_line_end),
        host_fixture_test(a_link_that_only_receives_can_stop_the_robot),
        host_fixture_test(a_place_beyond_the_fence_is_refused),
        cmocka_unit_test(a_speed_ends_at_the_fence_on_either_side),
        cmocka_unit_test(a_curve_ends_at_the_fence_too),
        cmocka_unit_test(a_drive_that_is_not_renewed_stops_turning_and_rolling),
        host_fixture_test(a_speed_in_every_tick_ends_there_too),
        cmocka_unit_test(turning_is_no_way_through_the_fence),
        host_fixture_test(without_the_keys_there_is_no_fence_and_no_ceiling),
        host_fixture_test(no_limit_is_loosened_beyond_the_robot_file),
        host_fixture_test(an_old_record_does_not_override_a_tightened_robot_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
