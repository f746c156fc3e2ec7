#include "check.h"
#include "fake_module.h"

#define SECOND (1000000 / TICK_US)
#define STANDARD_GRAVITY_MPS2 9.80665

static unicycle_imu_sample decoded(gy_model model, uint8_t ranges, const uint8_t *data) {
    gy_module driver = running_driver(model, ranges);
    unicycle_imu_sample sample = {0};
    unicycle_gy_on_data(&driver, data, 1000);
    unicycle_gy_read(&driver, 1000, &sample);
    return sample;
}

static void each_model_is_read_in_its_own_byte_order(void **state) {
    (void)state;
    const uint8_t data[][GY_DATA_BYTES] = {
        [GY_25T] = {0x08, 0x00, 0xFC, 0x00, 0x00, 0x80, 0x40, 0x00, 0xE0, 0x00, 0xFF, 0xFF},
        [GY_95T] = {0x00, 0x08, 0x00, 0xFC, 0x80, 0x00, 0x00, 0x40, 0x00, 0xE0, 0xFF, 0xFF}};
    for (gy_model model = GY_25T; model <= GY_95T; model++) {
        const unicycle_imu_sample sample = decoded(model, 0x0F, data[model]);
        assert_near(sample.accel_mps2[0], STANDARD_GRAVITY_MPS2, 1e-5); /* 2048 counts a g */
        assert_near(sample.accel_mps2[1], -STANDARD_GRAVITY_MPS2 / 2, 1e-5);
        assert_near(sample.accel_mps2[2], STANDARD_GRAVITY_MPS2 / 16, 1e-5);
        assert_near(sample.gyro_radps[0], 1000 * DEGREE, 1e-5);
        assert_near(sample.gyro_radps[1], -500 * DEGREE, 1e-5);
        assert_near(sample.gyro_radps[2], -2000 * DEGREE / 32768, 1e-8);
        assert_false(sample.clipped);
    }
}

static void the_scales_come_from_the_range_register(void **state) {
    (void)state;
    const double range_g[] = {2, 4, 8, 16};
    const double range_degps[] = {250, 500, 1000, 2000};
    const uint8_t half_scale[GY_DATA_BYTES] = {[0] = 0x40, [6] = 0x40};
    for (uint8_t ranges = 0; ranges < 16; ranges++) {
        const unicycle_imu_sample sample = decoded(GY_25T, 0x80 | ranges, half_scale);
        assert_near(sample.accel_mps2[0], range_g[ranges / 4] / 2 * STANDARD_GRAVITY_MPS2, 1e-4);
        assert_near(sample.gyro_radps[0], range_degps[ranges % 4] / 2 * DEGREE, 1e-5);
    }
}

static void a_reading_at_either_end_of_its_range_is_flagged(void **state) {
    (void)state;
    for (size_t at = 0; at < GY_DATA_BYTES; at += 2) {
        uint8_t data[GY_DATA_BYTES] = {0};
        data[at] = 0x80;
        assert_true(decoded(GY_25T, 0, data).clipped);
        data[at] = 0x7F;
        assert_false(decoded(GY_25T, 0, data).clipped);
        data[at + 1] = 0xFF;
        assert_true(decoded(GY_25T, 0, data).clipped);
    }
}

static void a_sample_keeps_its_time_across_the_wrap_of_the_timer(void **state) {
    (void)state;
    gy_module driver = running_driver(GY_95T, 0);
    unicycle_imu_sample sample = {0};
    unicycle_gy_on_data(&driver, (const uint8_t[GY_DATA_BYTES]){7}, 0xFFFFFF00U);
    unicycle_gy_read(&driver, 0x300000100U, &sample);
    assert_int_equal(sample.time_us, 0x2FFFFFF00U);
}

static void a_stock_module_runs_at_200_hz_within_a_tenth_of_a_second(void **state) {
    (void)state;
    for (gy_model model = GY_25T; model <= GY_95T; model++) {
        fake_module fake = fake_module_stock(model);
        (void)fake_module_run(&fake, SECOND / 10);
        assert_int_equal(fake_module_run(&fake, 10 * SECOND), 10 * SECOND);
        assert_int_equal(fake.set_ups, 1);
    }
}

static void a_module_that_appears_late_is_set_up(void **state) {
    (void)state;
    fake_module fake = fake_module_stock(GY_95T);
    fake.absent = true;
    assert_int_equal(fake_module_run(&fake, 60 * SECOND), 0);
    fake.absent = false;
    (void)fake_module_run(&fake, SECOND / 10);
    assert_int_equal(fake_module_run(&fake, SECOND), SECOND);
}

static void a_module_is_set_up_again_after_each_reset(void **state) {
    (void)state;
    fake_module fake = fake_module_stock(GY_25T);
    for (unsigned reset = 0; reset < 10; reset++) {
        fake.rate = (uint8_t)(reset % 3);
        (void)fake_module_run(&fake, SECOND / 2 + reset);
        assert_int_equal(fake_module_run(&fake, SECOND), SECOND);
    }
}

static void a_module_that_comes_back_with_other_ranges_is_never_misread(void **state) {
    (void)state;
    fake_module fake = fake_module_stock(GY_95T);
    (void)fake_module_run(&fake, SECOND);
    fake.absent = true;
    (void)fake_module_run(&fake, SECOND / 2);
    fake.absent = false;
    fake.ranges = 0;
    while (fake_module_run(&fake, 1) == 0) {
        assert_true(fake.now_us < 2000000);
    }
    assert_between(fake.sample.accel_mps2[0], 256 * STANDARD_GRAVITY_MPS2 / 16384,
                   320 * STANDARD_GRAVITY_MPS2 / 16384);
}

static void a_module_that_refuses_200_hz_is_used_and_then_left_in_peace(void **state) {
    (void)state;
    fake_module fake = fake_module_stock(GY_25T);
    fake.ignores_writes = true;
    (void)fake_module_run(&fake, 2 * SECOND);
    const unsigned set_ups = fake.set_ups;
    assert_int_equal(fake_module_run(&fake, 10 * SECOND), 10 * 50);
    assert_int_equal(fake.set_ups, set_ups);
}

static void a_frozen_module_gives_no_samples_until_it_thaws(void **state) {
    (void)state;
    fake_module fake = fake_module_stock(GY_25T);
    (void)fake_module_run(&fake, SECOND);
    fake.frozen = true;
    (void)fake_module_run(&fake, 1);
    assert_int_equal(fake_module_run(&fake, 5 * SECOND), 0);
    fake.frozen = false;
    assert_in_range(fake_module_run(&fake, SECOND), SECOND - 4, SECOND);
}

static void one_wrong_read_of_the_ranges_scales_no_sample(void **state) {
    (void)state;
    fake_module fake = fake_module_stock(GY_25T);
    fake.rate = 3;
    fake.ranges = 0xFF;
    assert_int_equal(fake_module_run(&fake, 1), 0);
    fake.ranges = 0;
    assert_int_equal(fake_module_run(&fake, 1), 0);
    assert_int_equal(fake_module_run(&fake, 1), 1);
    assert_near(fake.sample.accel_mps2[0], 0x0301 * STANDARD_GRAVITY_MPS2 / 16384, 1e-5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_model_is_read_in_its_own_byte_order),
        cmocka_unit_test(the_scales_come_from_the_range_register),
        cmocka_unit_test(a_reading_at_either_end_of_its_range_is_flagged),
        cmocka_unit_test(a_sample_keeps_its_time_across_the_wrap_of_the_timer),
        cmocka_unit_test(a_stock_module_runs_at_200_hz_within_a_tenth_of_a_second),
        cmocka_unit_test(a_module_that_appears_late_is_set_up),
        cmocka_unit_test(a_module_is_set_up_again_after_each_reset),
        cmocka_unit_test(a_module_that_comes_back_with_other_ranges_is_never_misread),
        cmocka_unit_test(a_module_that_refuses_200_hz_is_used_and_then_left_in_peace),
        cmocka_unit_test(a_frozen_module_gives_no_samples_until_it_thaws),
        cmocka_unit_test(one_wrong_read_of_the_ranges_scales_no_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
