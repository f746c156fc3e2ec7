#include "worlds.h"

#include <math.h>

#define ACCEL_STEP_MPS2 0.005
#define GYRO_STEP_RADPS 0.0011

static trial start(const unicycle_robot *robot, uint64_t seed) {
    return trial_start(robot, UNICYCLE_PHYSICS_BUILTIN, seed);
}

static void assert_vector(const float actual[3], double x, double y, double z, double tolerance) {
    assert_near(actual[0], x, tolerance);
    assert_near(actual[1], y, tolerance);
    assert_near(actual[2], z, tolerance);
}

static void at_rest_each_imu_reads_gravity_along_its_own_axes(void **state) {
    (void)state;
    const double poses[][2] = {
        {0.0, 0.0}, {0.3, -0.5}, {PI, 0.0}, {PI / 2.0, 0.0}, {0.0, PI / 2.0}};
    const unicycle_robot robot = robot_with_ideal_imus(NUCLEO);
    trial t = start(&robot, 1);
    for (size_t i = 0; i < COUNT_OF(poses); i++) {
        unicycle_world_hold(t.world, poses[i][0], poses[i][1], true, 0.5);
        const unicycle_inputs inputs = trial_run(&t, 0.6);
        const double x = -GRAVITY_MPS2 * sin(poses[i][1]);
        const double y = GRAVITY_MPS2 * sin(poses[i][0]) * cos(poses[i][1]);
        const double z = GRAVITY_MPS2 * cos(poses[i][0]) * cos(poses[i][1]);
        assert_vector(inputs.imus[0].accel_mps2, -y, x, z, ACCEL_STEP_MPS2);
        assert_vector(inputs.imus[1].accel_mps2, x, y, z, ACCEL_STEP_MPS2);
        assert_vector(inputs.imus[1].gyro_radps, 0.0, 0.0, 0.0, 0.0);
    }
    trial_end(&t);
}

static void in_a_sideways_fall_it_reads_what_a_pendulum_feels(void **state) {
    (void)state;
    unicycle_robot robot = robot_with_ideal_imus(WHEELBOT);
    remove_friction(&robot);
    const double moment = 0.3 * 0.053 + 0.75 * 0.108 + 0.3 * 0.163;
    const double inertia =
        1.746e-3 + 2.59e-4 + 0.3 * 0.053 * 0.053 + 0.75 * 0.108 * 0.108 + 0.3 * 0.163 * 0.163;
    const double y = 0.048;
    const double z = 0.053 + 0.119;
    trial t = start(&robot, 1);
    trial_let_go_at(&t, 0.1, 0.0);
    for (int i = 0; i < 25; i++) {
        const unicycle_imu_sample sample = trial_run(&t, 0.0103).imus[1];
        const double roll = t.truth->angle_rad[UNICYCLE_ROLL];
        const double squared = 2.0 * GRAVITY_MPS2 * moment / inertia * (cos(0.1) - cos(roll));
        const double alpha = GRAVITY_MPS2 * moment / inertia * sin(roll);
        assert_vector(sample.gyro_radps, sqrt(squared), 0.0, 0.0, 0.005);
        assert_vector(sample.accel_mps2, 0.0, GRAVITY_MPS2 * sin(roll) - alpha * z - squared * y,
                      GRAVITY_MPS2 * cos(roll) + alpha * y - squared * z, 0.05);
    }
    trial_end(&t);
}

static void an_imu_on_the_axle_feels_the_wheel_accelerate(void **state) {
    (void)state;
    unicycle_robot robot = robot_with_ideal_imus(NUCLEO);
    robot.imus[1].position_m[0] = robot.imus[1].position_m[2] = 0.0;
    trial t = start(&robot, 1);
    unicycle_world_release(t.world);
    trial_drive(&t, 0.0, 0.5);
    trial_run(&t, 0.05);
    double x[3];
    unicycle_imu_sample middle = {0};
    double pitch = 0.0;
    for (size_t i = 0; i < 3; i++) {
        const unicycle_inputs inputs = trial_run(&t, 0.005);
        x[i] = t.truth->position_m[0];
        if (i == 1) {
            middle = inputs.imus[1];
            pitch = t.truth->angle_rad[UNICYCLE_PITCH];
        }
    }
    const double ahead = (x[0] - 2.0 * x[1] + x[2]) / (0.005 * 0.005);
    assert_true(ahead > 1.0);
    assert_vector(middle.accel_mps2, ahead * cos(pitch) - GRAVITY_MPS2 * sin(pitch), 0.0,
                  ahead * sin(pitch) + GRAVITY_MPS2 * cos(pitch), 0.05);
    trial_end(&t);
}

static void a_hand_that_catches_a_falling_robot_does_not_jolt_it(void **state) {
    (void)state;
    const unicycle_robot robot = robot_with_ideal_imus(WHEELBOT);
    trial t = start(&robot, 1);
    trial_let_go_at(&t, 0.05, -0.05);
    unicycle_imu_sample last = trial_run(&t, 0.15).imus[0];
    unicycle_world_hold(t.world, -0.2, 0.1, false, 0.5);
    for (int i = 0; i < 600; i++) {
        const unicycle_imu_sample now = trial_run(&t, 0.001).imus[0];
        assert_vector(now.gyro_radps, last.gyro_radps[0], last.gyro_radps[1], last.gyro_radps[2],
                      0.025);
        assert_vector(now.accel_mps2, 0.0, 0.0, GRAVITY_MPS2, 7.0);
        last = now;
    }
    assert_near(t.truth->angle_rad[UNICYCLE_ROLL], -0.2, 0.0);
    assert_near(t.truth->angle_rad[UNICYCLE_PITCH], 0.1, 0.0);
    trial_end(&t);
}

static void the_files_calibration_undoes_the_errors(void **state) {
    (void)state;
    unicycle_robot robot = robot_with_ideal_imus(WHEELBOT);
    robot.imus[0].accel_offset_mps2[2] = 0.4;
    robot.imus[0].accel_scale[2] = 1.1;
    robot.imus[0].gyro_offset_radps[1] = -0.2;
    trial t = start(&robot, 1);
    const unicycle_imu_sample sample = trial_run(&t, 0.01).imus[0];
    assert_near((sample.accel_mps2[2] - 0.4) * 1.1, GRAVITY_MPS2, ACCEL_STEP_MPS2);
    assert_vector(sample.gyro_radps, 0.0, -0.2, 0.0, GYRO_STEP_RADPS);
    trial_end(&t);
}

static void noise_and_bias_have_the_files_spread(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(NUCLEO);
    const int runs = 200;
    const int samples = 200;
    double accel_variance = 0.0;
    double gyro_variance = 0.0;
    double bias_variance = 0.0;
    for (int run = 0; run < runs; run++) {
        trial t = start(&robot, (uint64_t)run);
        double mean = 0.0;
        for (int i = 0; i < samples; i++) {
            const unicycle_imu_sample sample = trial_run(&t, 0.007).imus[0];
            accel_variance += pow(sample.accel_mps2[0], 2.0) / samples / runs;
            gyro_variance += pow(sample.gyro_radps[0], 2.0) / samples / runs;
            mean += (double)sample.gyro_radps[0] / samples;
        }
        bias_variance += mean * mean / runs;
        trial_end(&t);
    }
    assert_near(sqrt(accel_variance), 0.07, 0.002);
    assert_near(sqrt(gyro_variance - bias_variance), 0.01, 0.0003);
    assert_near(sqrt(bias_variance), 0.005, 0.0008);
}

static void samples_arrive_when_announced_at_the_rate_that_was_set(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(NUCLEO);
    trial t = start(&robot, 3);
    unicycle_world_configure_imu(t.world, 0, 50.0, 2.0 * GRAVITY_MPS2, 1.0);
    const unicycle_raw_sample *sample = unicycle_world_imu(t.world, 0);
    uint64_t last_us = 0;
    for (int i = 0; i < 50; i++) {
        const uint64_t next_us = unicycle_world_next_sample_us(t.world, 0);
        unicycle_world_advance(t.world, next_us - 1);
        assert_int_equal(sample->time_us, last_us);
        unicycle_world_advance(t.world, next_us);
        assert_int_equal(sample->time_us, next_us);
        assert_between(next_us - last_us, i > 0 ? 19799 : 0, 20201);
        assert_near(sample->accel[2], 16384, 600);
        last_us = next_us;
    }
    assert_int_not_equal(unicycle_world_imu(t.world, 1)->time_us, last_us);
    trial_end(&t);
}

static void a_move_shows_only_after_the_latency(void **state) {
    (void)state;
    unicycle_robot robot = robot_with_ideal_imus(WHEELBOT);
    robot.imus[0].latency_s = 0.01;
    trial t = start(&robot, 1);
    trial_run(&t, 0.1);
    unicycle_world_hold(t.world, 0.5, 0.0, true, 0.0);
    assert_near(trial_run(&t, 0.0099).imus[0].accel_mps2[1], 0.0, ACCEL_STEP_MPS2);
    assert_near(trial_run(&t, 0.0003).imus[0].accel_mps2[1], GRAVITY_MPS2 * sin(0.5),
                ACCEL_STEP_MPS2);
    trial_end(&t);
}

static void encoders_count_turns_and_wrap_at_16_bits(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(MINI);
    trial t = start(&robot, 1);
    unicycle_world_hold(t.world, 0.0, 0.0, true, 0.0);
    trial_drive(&t, 1.0, -1.0);
    const unicycle_inputs before = trial_run(&t, 4.0);
    const unicycle_inputs after = trial_run(&t, 1.0);
    const double counts = 600.0 * 0.98 / (2.0 * PI) * 16384.0;
    assert_near((uint16_t)(after.encoders[0] - before.encoders[0]), fmod(counts, 65536.0), 1.0);
    assert_near((uint16_t)(before.encoders[1] - after.encoders[1]), fmod(counts, 65536.0), 1.0);
    trial_end(&t);
}

static void current_follows_torque_up_to_the_end_of_the_adc(void **state) {
    (void)state;
    unicycle_robot robot = example_robot(WHEELBOT);
    robot.wheels[UNICYCLE_REACTION].stall_current_a = 4.0;
    robot.wheels[UNICYCLE_ROLLING].stall_current_a = 40.0;
    trial t = start(&robot, 1);
    trial_drive(&t, -0.5, 1.0);
    assert_near(trial_run(&t, 0.0).current_a[UNICYCLE_REACTION], -2.0, 0.07);
    assert_int_equal(unicycle_world_current_adc(t.world, UNICYCLE_ROLLING), 4095);
    assert_near(trial_run(&t, 2.0).current_a[UNICYCLE_REACTION], -4.0 * 0.032 / 1.6, 0.07);
    trial_end(&t);
}

/* A short fall under changing duties, with the time of each tick cut into `slices`. */
static unicycle_inputs fall(uint64_t seed, int slices, double *yaw_rad) {
    const unicycle_robot robot = example_robot(WHEELBOT);
    trial t = start(&robot, seed);
    trial_let_go_at(&t, 0.02, 0.03);
    unicycle_inputs inputs = {0};
    for (int tick = 0; tick < 40; tick++) {
        trial_drive(&t, 0.2 * sin(tick), 0.2 * cos(tick));
        for (int i = 0; i < slices; i++) {
            inputs = trial_run(&t, 0.004810 / slices);
        }
    }
    *yaw_rad = t.truth->yaw_rad;
    trial_end(&t);
    return inputs;
}

static void a_seed_fixes_the_run_however_time_is_sliced(void **state) {
    (void)state;
    double yaw_rad[3];
    const unicycle_inputs whole = fall(7, 1, &yaw_rad[0]);
    const unicycle_inputs sliced = fall(7, 130, &yaw_rad[1]);
    const unicycle_inputs other = fall(8, 1, &yaw_rad[2]);
    assert_near(yaw_rad[1], yaw_rad[0], 0.0);
    assert_int_equal(whole.imus[3].time_us, sliced.imus[3].time_us);
    assert_memory_equal(whole.imus[3].accel_mps2, sliced.imus[3].accel_mps2, 3 * sizeof(float));
    assert_memory_equal(whole.current_a, sliced.current_a, sizeof whole.current_a);
    assert_memory_not_equal(whole.imus[3].accel_mps2, other.imus[3].accel_mps2, 3 * sizeof(float));
}

static void the_noise_does_not_depend_on_the_motors(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(NUCLEO);
    trial idle = start(&robot, 5);
    trial busy = start(&robot, 5);
    for (int tick = 0; tick < 100; tick++) {
        unicycle_world_drive(busy.world, UNICYCLE_REACTION, sin(tick), true);
        const unicycle_inputs expected = trial_run(&idle, 0.0047);
        const unicycle_inputs actual = trial_run(&busy, 0.0047);
        assert_memory_equal(actual.imus[0].gyro_radps, expected.imus[0].gyro_radps,
                            3 * sizeof(float));
        assert_near(actual.current_a[1], expected.current_a[1], 0.0);
    }
    trial_end(&idle);
    trial_end(&busy);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(at_rest_each_imu_reads_gravity_along_its_own_axes),
        cmocka_unit_test(in_a_sideways_fall_it_reads_what_a_pendulum_feels),
        cmocka_unit_test(an_imu_on_the_axle_feels_the_wheel_accelerate),
        cmocka_unit_test(a_hand_that_catches_a_falling_robot_does_not_jolt_it),
        cmocka_unit_test(the_files_calibration_undoes_the_errors),
        cmocka_unit_test(noise_and_bias_have_the_files_spread),
        cmocka_unit_test(samples_arrive_when_announced_at_the_rate_that_was_set),
        cmocka_unit_test(a_move_shows_only_after_the_latency),
        cmocka_unit_test(encoders_count_turns_and_wrap_at_16_bits),
        cmocka_unit_test(current_follows_torque_up_to_the_end_of_the_adc),
        cmocka_unit_test(a_seed_fixes_the_run_however_time_is_sliced),
        cmocka_unit_test(the_noise_does_not_depend_on_the_motors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
