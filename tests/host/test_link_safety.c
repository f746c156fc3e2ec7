/* What the link can and cannot make the robot do. */
#include "check.h"
#include "host_fixture.h"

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
    host_fixture_type(bench, "calibrate accel\ngoto 3\nspeed 0.3\nturn 90\n");
    host_fixture_stand(bench);
    assert_stays_put(bench);
    assert_contains(bench->heard, STALE STALE STALE);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(a_motion_command_behind_a_procedure_does_not_survive_arming),
        host_fixture_test(nor_does_one_that_waits_for_a_slow_link),
        host_fixture_test(nor_does_one_from_the_episode_before),
        host_fixture_test(nor_does_one_that_lacked_only_its_line_end),
        host_fixture_test(a_link_that_only_receives_can_stop_the_robot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
