/* An IMU that is absent at start-up, and may come later. */
#include "check.h"
#include "host_fixture.h"

#define OFFSET_RADPS 0.15f

static void second_is_absent(unicycle_inputs *inputs) {
    inputs->imus[1] = (unicycle_imu_sample){0};
}

static void second_has_an_offset(unicycle_inputs *inputs) {
    inputs->imus[1].gyro_radps[0] += OFFSET_RADPS;
}

static float offset_of_second(const host_fixture *bench) {
    return unicycle_controller_settings(bench->controller)->imus[1].gyro_offset_radps[0];
}

static void status_and_telemetry_name_an_imu_that_never_answers(void **state) {
    host_fixture *bench = *state;
    bench->tamper = second_is_absent;
    bench->log_switch = true;
    host_fixture_run(bench, 2.0);
    assert_contains(host_fixture_ask(bench, "status"), "# imus_out imu2\r\n");
    host_fixture_fault(bench, "imu1-silent");
    host_fixture_run(bench, 0.3);
    assert_contains(bench->heard, ", imus_out: 2, ");
    assert_contains(bench->heard, ", imus_out: 3, ");
    assert_contains(host_fixture_ask(bench, "status"), "# imus_out imu1 imu2\r\n");
}

static void a_sound_robot_has_no_imu_out(void **state) {
    host_fixture_run(*state, 0.1);
    assert_contains(host_fixture_ask(*state, "status"), "# imus_out none\r\n");
}

static void one_that_joins_while_armed_is_left_out(void **state) {
    host_fixture *bench = *state;
    bench->config.settings.tuning.learn = false;
    host_fixture_boot(bench);
    bench->tamper = second_is_absent;
    host_fixture_stand(bench);
    host_fixture_run(bench, 3.0);
    bench->tamper = second_has_an_offset;
    for (int tick = 0; tick < 1000; tick++) {
        host_fixture_tick(bench);
        assert_near(unicycle_world_truth(bench->world)->wheel_speed_radps[UNICYCLE_REACTION], 0.0,
                    4.0);
    }
    assert_int_equal(bench->state->estimate.imus_in_use, 1);
    assert_true(bench->state->armed);
}

static void it_is_taken_in_after_a_still_second_and_blocks_nothing(void **state) {
    host_fixture *bench = *state;
    bench->tamper = second_is_absent;
    bench->run_switch = true;
    host_fixture_run(bench, 2.5);
    bench->tamper = second_has_an_offset;
    for (int tick = 0; tick < 450; tick++) {
        host_fixture_tick(bench);
        assert_int_equal(bench->state->blockers, 0);
        assert_near(bench->state->estimate.rate_radps[UNICYCLE_ROLL], 0.0, 0.4 * OFFSET_RADPS);
    }
    assert_int_equal(bench->state->estimate.imus_in_use, 3);
    assert_near(offset_of_second(bench), OFFSET_RADPS, 0.02);
}

static void if_it_is_the_only_one_left_the_calibration_starts_again(void **state) {
    host_fixture *bench = *state;
    bench->tamper = second_is_absent;
    host_fixture_stand(bench);
    bench->tamper = second_has_an_offset;
    host_fixture_fault(bench, "imu1-silent");
    host_fixture_run(bench, 0.1);
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_SENSORS_LOST);
    assert_true((bench->state->blockers & UNICYCLE_BLOCKER_CALIBRATING) != 0);
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.3);
    host_fixture_stand(bench);
    assert_int_equal(bench->state->estimate.imus_in_use, 2);
    assert_near(offset_of_second(bench), OFFSET_RADPS, 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(status_and_telemetry_name_an_imu_that_never_answers),
        host_fixture_test(a_sound_robot_has_no_imu_out),
        host_fixture_test(one_that_joins_while_armed_is_left_out),
        host_fixture_test(it_is_taken_in_after_a_still_second_and_blocks_nothing),
        host_fixture_test(if_it_is_the_only_one_left_the_calibration_starts_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
