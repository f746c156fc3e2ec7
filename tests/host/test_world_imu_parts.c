/* An IMU's low-pass, and the errors that each run draws. */
#include "worlds.h"

#include <math.h>

static double step_response(double radps, double seconds) {
    const double phase = radps * seconds / sqrt(2.0);
    return 1.0 - exp(-phase) * (cos(phase) + sin(phase));
}

static void a_gyro_follows_a_push_as_two_butterworth_poles_do_and_then_waits(void **state) {
    (void)state;
    static const double corners_hz[] = {20.0, 120.0, 5000.0};
    unicycle_robot robot = clamped_robot();
    robot.imus[0].latency_s = 0.002;
    for (mover m = BUILTIN; m < mover_count(); m++) {
        for (size_t i = 0; i < COUNT_OF(corners_hz); i++) {
            robot.imus[0].low_pass_hz = corners_hz[i];
            trial t = trial_on(&robot, m);
            trial_run(&t, 0.01);
            unicycle_world_push(t.world, 0.5, 0.0);
            trial_run(&t, 0.002);
            for (int k = 0; k < 100; k++) {
                const unicycle_imu_sample sample = trial_run(&t, 0.0004).imus[0];
                const double since_s = 1e-6 * (double)sample.time_us - 0.012;
                assert_near(sample.gyro_radps[0] / 0.5,
                            step_response(2.0 * PI * corners_hz[i], since_s), 0.03);
            }
            trial_end(&t);
        }
    }
}

static void an_accelerometer_starts_settled_and_has_the_same_filter(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    robot.imus[0].low_pass_hz = 20.0;
    trial t = trial_on(&robot, HAND);
    assert_near(trial_run(&t, 0.001).imus[0].accel_mps2[2], GRAVITY_MPS2, 0.001);
    unicycle_world_hold(t.world, 0.5, 0.0, true, 0.0);
    for (int ms = 0; ms < 50; ms++) {
        const unicycle_imu_sample sample = trial_run(&t, 0.001).imus[0];
        assert_near(sample.accel_mps2[1] / (GRAVITY_MPS2 * sin(0.5)),
                    step_response(2.0 * PI * 20.0, 1e-6 * (double)sample.time_us - 0.001), 0.002);
    }
    trial_end(&t);
}

typedef struct spread {
    double accel_mps2[3], gyro_radps[3];
} spread;

/* The RMS error over many seeds, upright and rolling at 1 rad/s. */
static spread error_spread(const unicycle_robot *robot) {
    enum {
        SEEDS = 1000
    };
    const unicycle_robot ideal = clamped_robot();
    unicycle_imu_sample exact = {0};
    spread rms = {0};
    for (uint64_t seed = 0; seed <= SEEDS; seed++) {
        trial t = trial_start(seed ? robot : &ideal, UNICYCLE_PHYSICS_BUILTIN, seed);
        unicycle_world_release(t.world);
        unicycle_world_push(t.world, 1.0, 0.0);
        const unicycle_imu_sample sample = trial_run(&t, 0.0002).imus[0];
        trial_end(&t);
        exact = seed ? exact : sample;
        for (size_t i = 0; i < 3; i++) {
            rms.accel_mps2[i] = hypot(rms.accel_mps2[i],
                                      (sample.accel_mps2[i] - exact.accel_mps2[i]) / sqrt(SEEDS));
            rms.gyro_radps[i] = hypot(rms.gyro_radps[i],
                                      (sample.gyro_radps[i] - exact.gyro_radps[i]) / sqrt(SEEDS));
        }
    }
    return rms;
}

/* Three standard errors of a spread over 1000 seeds. */
#define assert_spread(value, expected) assert_near((value) / (expected), 1.0, 0.07)

static void drawn_errors_have_the_files_spread(void **state) {
    (void)state;
    unicycle_robot robot = clamped_robot();
    robot.imus[0].accel_bias_mps2 = 0.2;
    spread rms = error_spread(&robot);
    for (size_t i = 0; i < 3; i++) {
        assert_spread(rms.accel_mps2[i], 0.2);
        assert_near(rms.gyro_radps[i], 0.0, 1e-3);
    }

    robot = clamped_robot();
    robot.imus[0].scale_error = 0.02;
    rms = error_spread(&robot);
    assert_spread(rms.accel_mps2[2], 0.02 * GRAVITY_MPS2);
    assert_spread(rms.gyro_radps[0], 0.02);
    assert_near(rms.accel_mps2[0], 0.0, 1e-3);

    robot = clamped_robot();
    robot.imus[0].mounting_error_rad = DEGREE;
    rms = error_spread(&robot);
    assert_spread(rms.accel_mps2[0], GRAVITY_MPS2 * DEGREE);
    assert_spread(rms.accel_mps2[1], GRAVITY_MPS2 * DEGREE);
    assert_spread(rms.gyro_radps[1], DEGREE);
    assert_spread(rms.gyro_radps[2], DEGREE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gyro_follows_a_push_as_two_butterworth_poles_do_and_then_waits),
        cmocka_unit_test(an_accelerometer_starts_settled_and_has_the_same_filter),
        cmocka_unit_test(drawn_errors_have_the_files_spread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
