#include "check.h"
#include "scripted_motion.h"

#include <math.h>

typedef enum failure {
    SILENT,
    FROZEN
} failure;

/* A tick in which the IMUs whose bits are in `failed` deliver nothing new. */
static void tick_with_failure(scripted_motion *robot, unsigned failed, failure kind) {
    const unicycle_inputs before = robot->inputs;
    scripted_motion_read(robot);
    for (size_t i = 0; i < SCRIPTED_MOTION_IMUS; i++) {
        if ((failed >> i & 1u) != 0) {
            robot->inputs.imus[i] = before.imus[i];
            if (kind == FROZEN) {
                robot->inputs.imus[i].time_us = robot->inputs.time_us;
            }
        }
    }
    scripted_motion_sense(robot);
}

static void set_swaying(scripted_motion *robot) {
    scripted_motion_init_armed(robot);
    robot->pitch_rad = (scripted_motion_wave){0.0, 0.05, 0.5};
    scripted_motion_run(robot, 6.8);
}

static void a_frozen_or_silent_imu_is_dropped_and_the_other_carries_on(void **state) {
    (void)state;
    for (failure kind = SILENT; kind <= FROZEN; kind++) {
        for (unsigned failed = 1; failed <= 2; failed++) {
            scripted_motion robot;
            set_swaying(&robot);
            for (int tick = 0; tick < 500; tick++) { /* to the far end of a swing */
                tick_with_failure(&robot, failed, kind);
                assert_int_equal(robot.sensing.blockers, 0);
            }
            assert_int_equal(robot.state.estimate.imus_in_use, 3u & ~failed);
            assert_int_equal(robot.state.counters.imu_dropouts, 1);
            assert_false(robot.sensing.suspect);
            assert_near(robot.state.estimate.angle_rad[UNICYCLE_PITCH], 0.05, 0.2 * DEGREE);

            assert_between(scripted_motion_run(&robot, 1.0).worst_error_deg, 0.0, 0.2);
            assert_int_equal(robot.state.estimate.imus_in_use, 3);
        }
    }
}

static void the_loss_of_all_imus_is_reported_within_45_ms(void **state) {
    (void)state;
    for (failure kind = SILENT; kind <= FROZEN; kind++) {
        scripted_motion robot;
        set_swaying(&robot);
        for (int tick = 0; tick < 9; tick++) {
            tick_with_failure(&robot, 3, kind);
        }
        assert_int_equal(robot.sensing.blockers, UNICYCLE_BLOCKER_NO_IMU);
        assert_int_equal(robot.state.counters.imu_dropouts, 2);
        assert_true(robot.sensing.suspect);
    }
}

static void an_imu_that_never_delivers_is_no_dropout(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.next_sample_us[0] = UINT64_MAX;
    scripted_motion_run(&robot, 1.2);
    assert_int_equal(robot.sensing.blockers, 0);
    assert_int_equal(robot.state.estimate.imus_in_use, 2);
    assert_int_equal(robot.state.counters.imu_dropouts, 0);
}

static void imus_at_54_hz_stay_in_use_and_tell_their_age(void **state) {
    (void)state;
    scripted_motion robot;
    set_swaying(&robot);
    robot.sample_period_us = 18519;
    const scripted_motion_record record = scripted_motion_run(&robot, 5.0);
    assert_int_equal(record.suspect_ticks + record.slipping_ticks, 0);
    assert_between(record.rms_error_deg, 0.0, 0.1);
    const unicycle_inputs *inputs = &robot.inputs;
    const uint64_t ages_us =
        2 * inputs->time_us - inputs->imus[0].time_us - inputs->imus[1].time_us;
    assert_near(robot.state.estimate.imu_age_s, 0.5e-6 * (double)ages_us, 1e-6);
}

static void clipped_wrapped_and_impossible_samples_are_counted_and_left_out(void **state) {
    (void)state;
    const unicycle_imu_sample bad[] = {
        {0, {0.0f, 0.0f, 9.8f}, {4.36f, 0.0f, 0.0f}, true},
        {0, {0.0f, 0.0f, 9.8f}, {0.0f, -34.0f, 0.0f}, false},
        {0, {NAN, 0.0f, 9.8f}, {0.0f, 0.0f, 0.0f}, false},
        {0, {0.0f, 0.0f, 9.8f}, {0.0f, 0.0f, INFINITY}, false},
        {0, {0.0f, 1e30f, 9.8f}, {0.0f, 0.0f, 0.0f}, false},
    };
    scripted_motion robot;
    scripted_motion_init_armed(&robot);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        scripted_motion_read(&robot);
        robot.inputs.imus[1] = bad[i];
        robot.inputs.imus[1].time_us = robot.inputs.time_us;
        scripted_motion_sense(&robot);
        assert_true(robot.sensing.suspect);
        assert_near(robot.state.estimate.rate_radps[UNICYCLE_ROLL], 0.0, 0.04);
        assert_between(scripted_motion_run(&robot, 0.5).worst_error_deg, 0.0, 0.15);
        assert_int_equal(robot.state.counters.bad_samples, i + 1);
    }
    assert_int_equal(robot.state.counters.imu_dropouts, 0);
}

static void a_gyro_that_wraps_at_250_degrees_a_second_is_left_out(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init_armed(&robot);
    robot.yaw_rate_radps = 4.3;
    scripted_motion_run(&robot, 0.1);
    robot.gyro_bias_radps[0][2] = -500.0 * DEGREE;
    for (int tick = 0; tick < 100; tick++) {
        scripted_motion_run(&robot, 0.005);
        assert_near(robot.state.estimate.yaw_rate_radps, 4.3, 0.05);
    }
    assert_int_equal(robot.state.estimate.imus_in_use, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frozen_or_silent_imu_is_dropped_and_the_other_carries_on),
        cmocka_unit_test(the_loss_of_all_imus_is_reported_within_45_ms),
        cmocka_unit_test(an_imu_that_never_delivers_is_no_dropout),
        cmocka_unit_test(imus_at_54_hz_stay_in_use_and_tell_their_age),
        cmocka_unit_test(clipped_wrapped_and_impossible_samples_are_counted_and_left_out),
        cmocka_unit_test(a_gyro_that_wraps_at_250_degrees_a_second_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
