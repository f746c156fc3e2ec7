#include "check.h"
#include "scripted_motion.h"

#include <math.h>

/* Calibrates a robot at its mean lean, arms it, sets it going and lets the sudden start die away.
 */
static void set_going(scripted_motion *robot, scripted_motion_wave roll, scripted_motion_wave pitch,
                      scripted_motion_wave speed, double yaw_rate_radps) {
    scripted_motion_init(robot);
    robot->roll_rad.centre = roll.centre;
    robot->pitch_rad.centre = pitch.centre;
    scripted_motion_run(robot, 1.2);
    robot->state.armed = true;
    robot->state.motion = UNICYCLE_MOTION_DRIVING;
    robot->roll_rad = roll;
    robot->pitch_rad = pitch;
    robot->speed_mps = speed;
    robot->yaw_rate_radps = yaw_rate_radps;
    scripted_motion_run(robot, 8.0);
}

static void set_balancing(scripted_motion *robot) {
    set_going(robot, (scripted_motion_wave){0.0, 0.02, 0.7}, (scripted_motion_wave){0.0, 0.03, 0.5},
              (scripted_motion_wave){0.0, 0.4, 0.3}, 0.0);
}

static void driving_to_and_fro_does_not_tilt_the_estimate(void **state) {
    (void)state;
    scripted_motion robot;
    set_balancing(&robot); /* its 0.75 m/s^2 look like 4.4 degrees to an accelerometer */
    const scripted_motion_record record = scripted_motion_run(&robot, 20.0);
    assert_between(record.rms_error_deg, 0.0, 0.05);
    assert_int_equal(record.suspect_ticks + record.slipping_ticks, 0);
}

static void driving_in_a_circle_does_not_tilt_the_estimate(void **state) {
    (void)state;
    scripted_motion robot;
    set_going(&robot, (scripted_motion_wave){-0.1, 0.0, 0.0},
              (scripted_motion_wave){0.05, 0.0, 0.0}, (scripted_motion_wave){0.5, 0.0, 0.0}, 2.0);
    const float yaw_before = robot.state.estimate.yaw_rad;
    assert_between(scripted_motion_run(&robot, 10.0).rms_error_deg, 0.0, 0.06);
    assert_near(robot.state.estimate.yaw_rad - yaw_before, 20.0, 0.02);
    assert_near(robot.state.estimate.yaw_rate_radps, 2.0, 0.03);
}

static void rates_are_the_latest_samples_and_not_filtered(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.gyro_noise_radps = 0.0f;
    scripted_motion_run(&robot, 1.2);
    robot.gyro_bias_radps[0][1] = 0.2;
    robot.gyro_bias_radps[1][1] = 0.4;
    scripted_motion_run(&robot, 0.005);
    assert_near(robot.state.estimate.rate_radps[UNICYCLE_PITCH], 0.3, 1e-3);
    assert_near(robot.state.estimate.rate_change_radps[UNICYCLE_PITCH], 0.3, 1e-3);
    assert_near(robot.state.estimate.rate_radps[UNICYCLE_ROLL], 0.0, 1e-3);
}

static void angles_count_from_the_level_point(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.roll_rad.centre = 0.1;
    robot.config.settings.level_rad[UNICYCLE_ROLL] = 0.03f;
    robot.config.settings.level_rad[UNICYCLE_PITCH] = -0.02f;
    scripted_motion_run(&robot, 1.5);
    assert_near(robot.state.estimate.angle_rad[UNICYCLE_ROLL], 0.07, 0.002);
    assert_near(robot.state.estimate.angle_rad[UNICYCLE_PITCH], 0.02, 0.002);
}

static void accelerometer_offsets_and_scales_apply_in_the_sensors_frame(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init(&robot);
    robot.roll_rad.centre = 0.3;
    unicycle_imu_calibration *calibration = &robot.config.settings.imus[0];
    calibration->accel_offset_mps2[0] = 1.0f;
    calibration->accel_scale[0] = 0.5f;
    for (int tick = 0; tick < 300; tick++) {
        robot.sample_period_us = 5000; /* so that each tick has a new sample to spoil */
        scripted_motion_read(&robot);
        robot.inputs.imus[0].accel_mps2[0] = 2.0f * robot.inputs.imus[0].accel_mps2[0] + 1.0f;
        scripted_motion_sense(&robot);
    }
    assert_near(robot.state.estimate.angle_rad[UNICYCLE_ROLL], 0.3, 0.003);
}

static void a_gyro_bias_that_appears_while_balancing_is_soon_learned(void **state) {
    (void)state;
    scripted_motion robot;
    set_balancing(&robot);
    robot.state.motion = UNICYCLE_MOTION_HOLDING;
    for (size_t i = 0; i < 3; i++) {
        robot.gyro_bias_radps[0][i] = robot.gyro_bias_radps[1][i] = 3.0 * DEGREE;
    }
    assert_between(scripted_motion_run(&robot, 4.0).worst_error_deg, 0.5, 1.5);

    const float yaw_before = robot.state.estimate.yaw_rad;
    assert_between(scripted_motion_run(&robot, 10.0).rms_error_deg, 0.0, 0.06);
    assert_near(robot.state.estimate.yaw_rad - yaw_before, 0.0, 1.0 * DEGREE);

    double mean_radps[UNICYCLE_AXES] = {0};
    for (int tick = 0; tick < 2000; tick++) { /* whole periods of both swings */
        scripted_motion_run(&robot, 0.005);
        mean_radps[UNICYCLE_ROLL] += robot.state.estimate.rate_radps[UNICYCLE_ROLL] / 2000.0;
        mean_radps[UNICYCLE_PITCH] += robot.state.estimate.rate_radps[UNICYCLE_PITCH] / 2000.0;
    }
    assert_near(mean_radps[UNICYCLE_ROLL], 0.0, 0.05 * DEGREE);
    assert_near(mean_radps[UNICYCLE_PITCH], 0.0, 0.05 * DEGREE);
}

static void a_slow_turn_that_was_asked_for_is_not_taken_for_bias(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init_armed(&robot);
    robot.state.motion = UNICYCLE_MOTION_TURNING;
    robot.yaw_rate_radps = 0.05;
    scripted_motion_run(&robot, 10.0);
    assert_near(robot.state.estimate.yaw_rad, 0.5, 0.02);
}

static void a_spinning_tyre_is_noticed_and_leaves_the_tilt_alone(void **state) {
    (void)state;
    scripted_motion robot;
    set_balancing(&robot);
    robot.slip_mps = 1.0;
    const scripted_motion_record spinning = scripted_motion_run(&robot, 0.05);
    assert_true(robot.sensing.slipping);
    robot.slip_mps = 0.0;
    const scripted_motion_record gripping = scripted_motion_run(&robot, 2.0);
    assert_false(robot.sensing.slipping);
    assert_between(fmax(spinning.worst_error_deg, gripping.worst_error_deg), 0.0, 0.5);
}

static void hard_acceleration_with_late_imus_is_no_slip(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init_armed(&robot);
    robot.latency_us = 10000;
    robot.speed_mps = (scripted_motion_wave){0.0, 0.3, 5.0}; /* 9.4 m/s^2, at once */
    assert_int_equal(scripted_motion_run(&robot, 5.0).slipping_ticks, 0);
}

static void an_impact_is_suspect_and_leaves_the_tilt_alone(void **state) {
    (void)state;
    scripted_motion robot;
    scripted_motion_init_armed(&robot);
    scripted_motion_run(&robot, 1.0);
    scripted_motion_read(&robot);
    robot.inputs.imus[0].accel_mps2[0] = -100.0f;
    robot.inputs.imus[1].accel_mps2[1] = 100.0f;
    scripted_motion_sense(&robot);
    assert_true(robot.sensing.suspect);
    assert_between(scripted_motion_run(&robot, 2.0).worst_error_deg, 0.0, 0.3);
    assert_false(robot.sensing.suspect);
}

static void the_tilt_is_right_soon_after_any_handling(void **state) {
    (void)state;
    scripted_motion robot;
    set_balancing(&robot);
    robot.state.armed = false;
    robot.roll_rad = (scripted_motion_wave){2.5, 0.5, 1.0}; /* a jump that no gyro saw */
    robot.speed_mps = (scripted_motion_wave){0.0, 1.0, 0.7};
    scripted_motion_run(&robot, 3.0);
    robot.roll_rad = (scripted_motion_wave){0.05, 0.0, 0.0};
    robot.pitch_rad = robot.speed_mps = (scripted_motion_wave){0};
    robot.slip_mps = 1.0; /* the wheel spins in the air */
    scripted_motion_run(&robot, 1.5);
    const scripted_motion_record record = scripted_motion_run(&robot, 1.0);
    assert_between(record.worst_error_deg, 0.0, 0.2);
    assert_int_equal(record.slipping_ticks, 0);
}

static void nothing_changes_when_the_clock_passes_31_or_32_bits(void **state) {
    (void)state;
    scripted_motion early;
    scripted_motion_init(&early);
    early.roll_rad.centre = 0.1;
    scripted_motion_run(&early, 3.0);
    for (unsigned bits = 31; bits <= 32; bits++) {
        scripted_motion late;
        scripted_motion_init(&late);
        late.roll_rad.centre = 0.1;
        late.inputs.time_us = (UINT64_C(1) << bits) - 1000 - 100 * late.sample_period_us;
        scripted_motion_run(&late, 3.0); /* one sample arrives at exactly that power of two */
        assert_memory_equal(&late.state.estimate, &early.state.estimate, sizeof(unicycle_estimate));
        assert_int_equal(late.state.counters.imu_dropouts, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(driving_to_and_fro_does_not_tilt_the_estimate),
        cmocka_unit_test(driving_in_a_circle_does_not_tilt_the_estimate),
        cmocka_unit_test(rates_are_the_latest_samples_and_not_filtered),
        cmocka_unit_test(angles_count_from_the_level_point),
        cmocka_unit_test(accelerometer_offsets_and_scales_apply_in_the_sensors_frame),
        cmocka_unit_test(a_gyro_bias_that_appears_while_balancing_is_soon_learned),
        cmocka_unit_test(a_slow_turn_that_was_asked_for_is_not_taken_for_bias),
        cmocka_unit_test(a_spinning_tyre_is_noticed_and_leaves_the_tilt_alone),
        cmocka_unit_test(hard_acceleration_with_late_imus_is_no_slip),
        cmocka_unit_test(an_impact_is_suspect_and_leaves_the_tilt_alone),
        cmocka_unit_test(the_tilt_is_right_soon_after_any_handling),
        cmocka_unit_test(nothing_changes_when_the_clock_passes_31_or_32_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
