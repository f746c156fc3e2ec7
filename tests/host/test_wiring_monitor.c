/* What a person's hands do must not pass for a fault of the wiring. */
#include "check.h"
#include "host_fixture.h"

static void check_tipping(size_t robot, double roll_rad, double pitch_rad, bool lifted,
                          double time_s) {
    host_fixture *bench = host_fixture_open(example_robot_names[robot], 1);
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    unicycle_world_hold(bench->world, roll_rad, pitch_rad, lifted, time_s);
    host_fixture_run(bench, time_s + 1.0);
    assert_false(bench->state->armed);
    const unicycle_disarm_reason reason = bench->state->disarm_reason;
    assert_true(reason == UNICYCLE_DISARM_FALL || reason == UNICYCLE_DISARM_HELD);
    host_fixture_close(bench);
}

static void a_hand_that_tips_the_robot_over_is_not_taken_for_a_wrong_sign(void **state) {
    (void)state;
    static const double times_s[] = {0.15, 0.2, 0.3, 0.5, 0.8, 1.5};
    for (size_t robot = 0; robot < EXAMPLE_ROBOTS; robot++) {
        for (size_t i = 0; i < 2 * COUNT_OF(times_s); i++) {
            check_tipping(robot, 0.5, 0.0, i % 2 == 1, times_s[i / 2]);
            check_tipping(robot, 0.0, -0.5, i % 2 == 1, times_s[i / 2]);
        }
    }
}

static void a_corrected_sign_is_in_the_settings_and_status_says_to_save_it(void **state) {
    host_fixture *bench = *state;
    host_fixture_fault(bench, "rolling-encoder-reversed");
    host_fixture_stand(bench);
    host_fixture_run(bench, 5.0);
    assert_contains(host_fixture_ask(bench, "status"),
                    "# last_disarm rolling encoder sign corrected; save");
    assert_contains(host_fixture_ask(bench, "get"), "rolling_encoder_reversed 1");
    assert_contains(bench->heard, "rolling_motor_reversed 0");
    assert_int_equal(bench->state->counters.falls, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hand_that_tips_the_robot_over_is_not_taken_for_a_wrong_sign),
        host_fixture_test(a_corrected_sign_is_in_the_settings_and_status_says_to_save_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
