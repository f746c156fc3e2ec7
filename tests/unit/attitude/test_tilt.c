#include "check.h"

#include <math.h>
#include <string.h>
#include <unicycle/tilt.h>

#define G ((float)GRAVITY_MPS2)
#define DT_S 0.005f

static const float upright[3] = {0.0f, 0.0f, G};
static const float no_turn[3] = {0};

static unicycle_tilt default_filter(void) {
    const unicycle_tilt_config config = unicycle_tilt_config_default();
    unicycle_tilt tilt;
    assert_int_equal(unicycle_tilt_init(&tilt, &config), UNICYCLE_OK);
    return tilt;
}

static void hold(unicycle_tilt *tilt, const float accel[3], const float gyro[3], double seconds) {
    for (long i = lround(seconds / DT_S); i > 0; i--) {
        assert_int_equal(unicycle_tilt_update(tilt, accel, gyro, DT_S), UNICYCLE_OK);
    }
}

/* One step of a steady roll that ends at `roll`. Returns the error. */
static double roll_step(unicycle_tilt *tilt, double roll, double rate, float bias, float dt_s) {
    const double midway = roll - 0.5 * rate * dt_s;
    const float accel[3] = {0.0f, G * (float)sin(midway), G * (float)cos(midway)};
    const float gyro[3] = {(float)rate, bias, 0.0f};
    assert_int_equal(unicycle_tilt_update(tilt, accel, gyro, dt_s), UNICYCLE_OK);
    return hypot(remainder(tilt->angles_rad.roll - roll, 2.0 * PI), tilt->angles_rad.pitch);
}

static void exact_readings_give_exact_angles_in_every_pose(void **state) {
    (void)state;
    const struct {
        float accel[3];
        double roll, pitch;
    } poses[] = {
        {{0, 0, G}, 0.0, 0.0}, {{-G, 0, 0}, 0.0, PI / 2},  {{G, 0, 0}, 0.0, -PI / 2},
        {{0, 0, -G}, PI, 0.0}, {{0, -G, 0}, -PI / 2, 0.0}, {{0, 0, 0}, 0.0, 0.0},
    };
    for (size_t i = 0; i < COUNT_OF(poses); i++) {
        unicycle_tilt tilt = default_filter();
        for (int sample = 0; sample < 1000; sample++) {
            hold(&tilt, poses[i].accel, no_turn, DT_S);
            assert_near(tilt.angles_rad.roll, poses[i].roll, 1e-6);
            assert_near(tilt.angles_rad.pitch, poses[i].pitch, 1e-6);
            assert_near(tilt.rates_radps.yaw + tilt.angles_rad.yaw, 0.0, 0.0);
        }
    }
}

static void it_pitches_through_the_poles(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    hold(&tilt, upright, no_turn, 4.0);
    for (int i = 1; i <= 800; i++) {
        const double midway = PI * (i - 0.5) / 200.0;
        const float accel[3] = {-G * (float)sin(midway), 0.0f, G * (float)cos(midway)};
        hold(&tilt, accel, (const float[]){0.0f, (float)PI, 0.0f}, DT_S);
        assert_near(tilt.up[0], -sin(PI * i / 200.0), 1e-4);
        assert_near(tilt.angles_rad.pitch, asin(sin(PI * i / 200.0)), 1e-4);
        assert_between(tilt.rates_radps.roll + tilt.angles_rad.yaw, -1e-3, 1e-3);
    }
}

static void it_follows_a_fast_roll_at_any_sample_rate(void **state) {
    (void)state;
    const float periods_s[] = {0.0005f, 0.005f, 0.02f};
    for (size_t i = 0; i < COUNT_OF(periods_s); i++) {
        unicycle_tilt tilt = default_filter();
        for (int step = 1; step < 20000; step++) {
            const double roll = 15.0 * step * periods_s[i];
            assert_between(roll_step(&tilt, roll, 15.0, 0.0f, periods_s[i]), 0.0, 0.01 * DEGREE);
        }
    }
}

static void rates_are_those_of_equation_27(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    const float gyro[3] = {0.5f, -1.0f, 2.0f};
    hold(&tilt, (const float[]){3.0f, -8.0f, -4.0f}, gyro, DT_S);
    const unicycle_euler rates = unicycle_euler_rates(tilt.angles_rad, gyro);
    assert_near(tilt.rates_radps.roll, rates.roll, 1e-5);
    assert_near(tilt.rates_radps.pitch, rates.pitch, 1e-5);
    assert_near(tilt.rates_radps.yaw, rates.yaw, 1e-5);
}

static void shaking_at_two_g_hardly_tilts_it(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    hold(&tilt, upright, no_turn, 4.0);
    for (int i = 0; i < 6000; i++) {
        const float shake = 2.0f * G * (float)cos(2.0 * PI * 2.0 * (i + 0.5) * DT_S);
        hold(&tilt, (const float[]){shake, 0.0f, G + shake}, no_turn, DT_S);
        assert_near(tilt.angles_rad.pitch, 0.0, 0.4 * DEGREE);
    }
}

static void rest_reveals_the_bias_on_all_axes(void **state) {
    (void)state;
    const float bias[3] = {0.02f, -0.03f, 0.05f};
    unicycle_tilt tilt = default_filter();
    uint64_t seed = 1;
    for (int sample = 0; sample < 6000; sample++) {
        float accel[3];
        float gyro[3];
        for (size_t i = 0; i < 3; i++) {
            accel[i] = upright[i] + 0.07f * random_normal(&seed);
            gyro[i] = bias[i] + 0.005f * random_normal(&seed);
        }
        hold(&tilt, accel, gyro, DT_S);
    }
    for (size_t i = 0; i < 3; i++) {
        assert_near(tilt.gyro_bias_radps[i], bias[i], 4e-4);
    }
    assert_near(tilt.angles_rad.roll, 0.0, 0.05 * DEGREE);
}

static void motion_reveals_the_bias_without_any_rest(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    double error = 0.0;
    for (int step = 1; step <= 40000; step++) {
        error = roll_step(&tilt, 0.5 * step * DT_S, 0.5, 0.02f, DT_S);
    }
    assert_near(tilt.gyro_bias_radps[1], 0.02, 0.001);
    assert_between(error, 0.0, 0.1 * DEGREE);
}

static void a_slow_steady_tilt_is_not_taken_for_bias(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    for (int step = 1; step <= 6000; step++) {
        assert_between(roll_step(&tilt, DEGREE * step * DT_S, DEGREE, 0.0f, DT_S), 0.0,
                       0.01 * DEGREE);
    }
}

static void free_fall_leaves_the_angles_as_they_were(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    const float leaning[3] = {0.0f, 6.937f, 6.937f};
    hold(&tilt, leaning, no_turn, 5.0);
    hold(&tilt, (const float[3]){0}, no_turn, 0.2);
    assert_near(tilt.angles_rad.roll, PI / 4, 1e-4);
    hold(&tilt, leaning, no_turn, 1.0);
    assert_near(tilt.angles_rad.roll, PI / 4, 1e-4);
}

static void a_bad_sample_is_refused_and_changes_nothing(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    hold(&tilt, upright, (const float[]){0.1f, 0.2f, 0.3f}, 4.0);
    unicycle_tilt before;
    memcpy(&before, &tilt, sizeof tilt);
    const float bad[][3] = {{NAN, 0, 0}, {0, -INFINITY, 0}, {0, 0, 1e30f}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        const unicycle_status status = i < 2 ? UNICYCLE_ERROR_NOT_FINITE : UNICYCLE_ERROR_ARGUMENT;
        assert_int_equal(unicycle_tilt_update(&tilt, bad[i], no_turn, DT_S), status);
        assert_int_equal(unicycle_tilt_update(&tilt, upright, bad[i], DT_S), status);
        assert_int_equal(unicycle_tilt_set_bias(&tilt, bad[i]), UNICYCLE_ERROR_ARGUMENT);
    }
    assert_int_equal(unicycle_tilt_update(&tilt, upright, no_turn, NAN), UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_tilt_update(&tilt, upright, no_turn, -DT_S), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_tilt_init(&tilt, &(unicycle_tilt_config){0}),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_memory_equal(&tilt, &before, sizeof tilt);
}

static void it_starts_afresh_after_a_gap(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    hold(&tilt, upright, no_turn, 4.0);
    assert_int_equal(unicycle_tilt_update(&tilt, (const float[]){0, G, 0}, no_turn, 60.0f),
                     UNICYCLE_OK);
    assert_near(tilt.angles_rad.roll, PI / 2, 1e-5);
}

static void a_longer_time_constant_does_not_restart_it(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    hold(&tilt, upright, no_turn, 4.0);
    unicycle_tilt_config config = unicycle_tilt_config_default();
    config.time_constant_s = 10.0f;
    assert_int_equal(unicycle_tilt_configure(&tilt, &config), UNICYCLE_OK);
    hold(&tilt, (const float[]){0.0f, G, G}, no_turn, 0.5);
    assert_near(tilt.angles_rad.roll, 0.5 * 0.5 / (10.0 * 10.0), 1e-4); /* (t / tau)^2 at first */
}

static void any_settings_are_stable_under_any_steps(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int run = 0; run < 200; run++) {
        const unicycle_tilt_config config = {
            .time_constant_s = run % 2 == 0 ? 0.01f : 1.0f,
            .damping = run % 4 < 2 ? 0.4f : 1.0f,
            .bias_gain = 0.5f,
        };
        unicycle_tilt tilt;
        assert_int_equal(unicycle_tilt_init(&tilt, &config), UNICYCLE_OK);
        const float dt_s = powf(10.0f, random_between(&seed, -1.5f, 0.0f));
        for (int i = 0; i < 5000; i++) {
            unicycle_tilt_update(&tilt, upright, (const float[]){0.01f, 0.0f, 0.0f}, dt_s);
        }
        /* At worst the bias stays, and the filter lags it by 2 sqrt(2) zeta / 0.25 steps. */
        assert_between(tilt.angles_rad.roll, -1e-4, 0.01 * 11.4 * dt_s);
    }
}

static void yaw_keeps_its_small_steps_after_a_thousand_turns(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    hold(&tilt, upright, (const float[]){0.0f, 0.0f, 20.0f}, 400.0);
    const double before = tilt.angles_rad.yaw;
    assert_near(before, 8000.0, 0.01);
    for (int i = 0; i < 10000; i++) { /* each step is a fifth of the float's resolution */
        unicycle_tilt_update(&tilt, upright, (const float[]){0.0f, 0.0f, 0.2f}, 0.0005f);
    }
    assert_near(tilt.angles_rad.yaw - before, 1.0, 0.001);
}

/* Rolls at 330 degrees a second for half a second, with a gyro that ends at 250. */
static void it_recovers_at_once_from_a_clipped_turn_if_it_knows_the_range(void **state) {
    (void)state;
    unicycle_tilt_config config = unicycle_tilt_config_default();
    config.gyro_range_radps = (float)(250 * DEGREE);
    unicycle_tilt tilt;
    assert_int_equal(unicycle_tilt_init(&tilt, &config), UNICYCLE_OK);
    hold(&tilt, upright, no_turn, 10.0);
    double roll = 0.0;
    for (int i = 0; i < 100; i++) {
        roll += 330 * DEGREE * DT_S;
        const double midway = roll - 165 * DEGREE * DT_S;
        const float turning[3] = {0, G * (float)sin(midway), G * (float)cos(midway)};
        hold(&tilt, turning, (const float[]){config.gyro_range_radps, 0, 0}, DT_S);
    }
    const float accel[3] = {0, G * (float)sin(roll), G * (float)cos(roll)};
    for (int i = 0; i < 100; i++) {
        hold(&tilt, accel, no_turn, 0.1);
        assert_near(tilt.angles_rad.roll, roll, 1.0 * DEGREE);
    }
    assert_int_equal(tilt.clipped_samples, 100);
}

static void clipping_is_judged_on_each_axis_alone(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    unicycle_tilt_config config = unicycle_tilt_config_default();
    config.gyro_range_radps = 4.0f;
    config.accel_range_mps2 = 2 * G;
    assert_int_equal(unicycle_tilt_configure(&tilt, &config), UNICYCLE_OK);
    hold(&tilt, (const float[]){15, 15, 15}, (const float[]){3.5f, 3.5f, 3.5f}, DT_S);
    assert_int_equal(tilt.clipped_samples, 0);
    hold(&tilt, (const float[]){0, -2 * G, 0}, no_turn, DT_S);
    assert_int_equal(tilt.clipped_samples, 1);
    config.gyro_range_radps = NAN;
    assert_int_equal(unicycle_tilt_configure(&tilt, &config), UNICYCLE_ERROR_ARGUMENT);
}

/* A plain mean of this shaking is off by up to 2 x 5 / (4 pi x 2 g), or 2.3 degrees, after 2 s. */
static void a_start_in_motion_settles_sooner_than_a_mean(void **state) {
    (void)state;
    unicycle_tilt tilt = default_filter();
    for (int i = 1; i <= 2000; i++) {
        hold(&tilt, (const float[]){5 * (float)sin(4 * PI * i * DT_S), 0, G}, no_turn, DT_S);
        if (i >= 400) {
            assert_near(tilt.angles_rad.pitch, 0.0, 1.5 * DEGREE);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_readings_give_exact_angles_in_every_pose),
        cmocka_unit_test(it_pitches_through_the_poles),
        cmocka_unit_test(it_follows_a_fast_roll_at_any_sample_rate),
        cmocka_unit_test(rates_are_those_of_equation_27),
        cmocka_unit_test(shaking_at_two_g_hardly_tilts_it),
        cmocka_unit_test(rest_reveals_the_bias_on_all_axes),
        cmocka_unit_test(motion_reveals_the_bias_without_any_rest),
        cmocka_unit_test(a_slow_steady_tilt_is_not_taken_for_bias),
        cmocka_unit_test(free_fall_leaves_the_angles_as_they_were),
        cmocka_unit_test(a_bad_sample_is_refused_and_changes_nothing),
        cmocka_unit_test(it_starts_afresh_after_a_gap),
        cmocka_unit_test(a_longer_time_constant_does_not_restart_it),
        cmocka_unit_test(any_settings_are_stable_under_any_steps),
        cmocka_unit_test(yaw_keeps_its_small_steps_after_a_thousand_turns),
        cmocka_unit_test(it_recovers_at_once_from_a_clipped_turn_if_it_knows_the_range),
        cmocka_unit_test(clipping_is_judged_on_each_axis_alone),
        cmocka_unit_test(a_start_in_motion_settles_sooner_than_a_mean),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
