#include "check.h"
#include "scripted_motion.h"

#include <math.h>

#define REFUSED (UNICYCLE_BLOCKER_CALIBRATING | UNICYCLE_BLOCKER_MOVED)

static void one_still_second_finds_each_offset_at_any_lean_noise_and_rate(void **state) {
    (void)state;
    const float noises_radps[] = {0.002f, 0.01f, 0.05f};
    for (uint64_t run = 0; run < 60; run++) {
        scripted_motion robot;
        scripted_motion_init(&robot);
        robot.seed = run;
        robot.roll_rad.centre = 0.05 * (double)run;
        robot.gyro_noise_radps = noises_radps[run % 3];
        robot.sample_period_us = run % 2 == 0 ? 5020 : 18519;
        robot.gyro_bias_radps[0][0] = 0.2; /* the body's x is this sensor's y */
        robot.gyro_bias_radps[1][2] = -0.1;
        scripted_motion_run(&robot, 0.9);
        assert_int_equal(robot.sensing.blockers, UNICYCLE_BLOCKER_CALIBRATING);
        scripted_motion_run(&robot, 0.2);
        assert_int_equal(robot.sensing.blockers, 0);

        const double error =
            4.0 * robot.gyro_noise_radps * sqrt(1e-6 * (double)robot.sample_period_us);
        const unicycle_imu_calibration *imus = robot.config.settings.imus;
        assert_near(imus[0].gyro_offset_radps[0], 0.0, error);
        assert_near(imus[0].gyro_offset_radps[1], 0.2, error);
        assert_near(imus[1].gyro_offset_radps[2], -0.1, error);
    }
}

static void the_tilt_is_right_as_soon_as_a_large_offset_is_found(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.gyro_bias_radps[0][0] = robot.gyro_bias_radps[1][0] = 0.2;
    do {
        scripted_motion_run(&robot, 0.005);
    } while (robot.sensing.blockers != 0 && robot.elapsed_us < 2000000);
    robot.state.armed = true;
    assert_between(scripted_motion_run(&robot, 2.0).worst_error_deg, 0.0, 0.2);
}

static void a_steady_hand_is_still_enough(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.gyro_noise_radps = 0.002f;
    robot.roll_rad = (scripted_motion_wave){0.0, 0.04 * DEGREE, 9.0}; /* tremor */
    robot.pitch_rad = (scripted_motion_wave){0.0, 0.15 * DEGREE, 0.4};
    scripted_motion_run(&robot, 1.1);
    assert_int_equal(robot.sensing.blockers, 0);
}

static void rocking_is_refused_until_it_stops(void **state) {
    (void)state;
    const scripted_motion_wave rockings[] = {
        {0.0, 3.0 * DEGREE, 0.2}, {0.0, 1.0 * DEGREE, 0.5},  {0.0, 0.5 * DEGREE, 2.0},
        {0.0, 1.0 * DEGREE, 4.0}, {0.0, 20.0 * DEGREE, 1.0},
    };
    for (size_t i = 0; i < COUNT_OF(rockings); i++) {
        scripted_motion robot;
        scripted_motion_init(&robot);
        robot.roll_rad = rockings[i];
        scripted_motion_run(&robot, 10.0);
        assert_int_equal(robot.sensing.blockers, REFUSED);
        assert_true(robot.config.settings.imus[1].gyro_offset_radps[0] == 0.0f);

        robot.roll_rad.amplitude = 0.0;
        scripted_motion_run(&robot, 2.0);
        assert_int_equal(robot.sensing.blockers, 0);
        assert_near(robot.config.settings.imus[1].gyro_offset_radps[0], 0.0, 0.003);
    }
}

static void a_steady_fast_turn_is_refused(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.yaw_rate_radps = 1.0;
    scripted_motion_run(&robot, 3.0);
    assert_int_equal(robot.sensing.blockers, REFUSED);
}

static void recalibration_blocks_arming_and_finds_the_new_offset(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    scripted_motion_run(&robot, 1.5);
    robot.gyro_bias_radps[1][1] = 0.3;
    unicycle_sensing_recalibrate(&robot.sensing);
    assert_int_equal(robot.sensing.blockers, UNICYCLE_BLOCKER_CALIBRATING);
    scripted_motion_run(&robot, 1.2);
    assert_int_equal(robot.sensing.blockers, 0);
    assert_near(robot.config.settings.imus[1].gyro_offset_radps[1], 0.3, 0.003);
}

static void later_still_seconds_follow_a_bias_and_leave_the_settings_alone(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    scripted_motion_run(&robot, 1.5);
    const unicycle_imu_calibration measured = robot.config.settings.imus[0];
    robot.gyro_bias_radps[0][0] = robot.gyro_bias_radps[1][0] = 3.0 * DEGREE;
    scripted_motion_run(&robot, 3.0);
    assert_between(scripted_motion_run(&robot, 1.0).worst_error_deg, 0.0, 0.15);
    assert_memory_equal(&robot.config.settings.imus[0], &measured, sizeof measured);
}

static void a_calibrated_robot_on_a_turntable_keeps_its_bias(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    scripted_motion_run(&robot, 1.5);
    robot.yaw_rate_radps = 0.3;
    scripted_motion_run(&robot, 10.0);
    assert_near(robot.sensing.tilt.gyro_bias_radps[2], 0.0, 0.003);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_still_second_finds_each_offset_at_any_lean_noise_and_rate),
        cmocka_unit_test(the_tilt_is_right_as_soon_as_a_large_offset_is_found),
        cmocka_unit_test(a_steady_hand_is_still_enough),
        cmocka_unit_test(rocking_is_refused_until_it_stops),
        cmocka_unit_test(a_steady_fast_turn_is_refused),
        cmocka_unit_test(recalibration_blocks_arming_and_finds_the_new_offset),
        cmocka_unit_test(later_still_seconds_follow_a_bias_and_leave_the_settings_alone),
        cmocka_unit_test(a_calibrated_robot_on_a_turntable_keeps_its_bias),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
