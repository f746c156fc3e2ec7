#include "check.h"

#include <math.h>
#include <unicycle/euler.h>

static const float upright[3] = {0.0f, 0.0f, 9.81f};
static const float no_turn[3] = {0};

static unicycle_complementary started_filter(const float accel[3]) {
    unicycle_complementary filter;
    assert_int_equal(unicycle_complementary_init(&filter, UNICYCLE_COMPLEMENTARY_KAPPA, 0.1f),
                     UNICYCLE_OK);
    assert_int_equal(unicycle_complementary_update(&filter, accel, no_turn, 0.0f), UNICYCLE_OK);
    return filter;
}

static void accelerometric_angles_hold_at_the_poles_and_upside_down(void **state) {
    (void)state;
    const unicycle_euler leaning = unicycle_euler_from_up((const float[]){-sqrtf(2.0f / 3), 1, 1});
    assert_near(leaning.roll, PI / 4, 1e-6);
    assert_near(leaning.pitch, PI / 6, 1e-6);
    assert_near(unicycle_euler_from_up((const float[]){-9.81f, 0, 0}).pitch, PI / 2, 1e-6);
    assert_near(unicycle_euler_from_up((const float[]){9.81f, 0, 0}).pitch, -PI / 2, 1e-6);
    assert_near(unicycle_euler_from_up((const float[]){0, 0, -9.81f}).roll, PI, 1e-6);
}

static void the_up_vector_gives_its_angles_back(void **state) {
    (void)state;
    float up[3];
    unicycle_euler_to_up((unicycle_euler){-2.5f, 1.2f, 3.0f}, up);
    assert_near(up[0] * up[0] + up[1] * up[1] + up[2] * up[2], 1.0, 1e-6);
    assert_near(unicycle_euler_from_up(up).roll, -2.5, 1e-6);
    assert_near(unicycle_euler_from_up(up).pitch, 1.2, 1e-6);
}

static void euler_rates_invert_the_body_rates(void **state) {
    (void)state;
    const unicycle_euler at = {0.7f, -0.4f, 0.0f};
    const unicycle_euler rate = {0.3f, -1.1f, 2.0f};
    const float gyro[3] = {
        rate.roll - sinf(at.pitch) * rate.yaw,
        cosf(at.roll) * rate.pitch + sinf(at.roll) * cosf(at.pitch) * rate.yaw,
        -sinf(at.roll) * rate.pitch + cosf(at.roll) * cosf(at.pitch) * rate.yaw,
    };
    assert_near(unicycle_euler_rates(at, gyro).roll, rate.roll, 1e-6);
    assert_near(unicycle_euler_rates(at, gyro).pitch, rate.pitch, 1e-6);
    assert_near(unicycle_euler_rates(at, gyro).yaw, rate.yaw, 1e-6);
    assert_between(unicycle_euler_rates((unicycle_euler){0.0f, (float)(PI / 2), 0.0f}, gyro).yaw,
                   -3000.0, 3000.0);
}

static void the_complementary_filter_closes_on_the_accelerometer_geometrically(void **state) {
    (void)state;
    unicycle_complementary filter = started_filter(upright);
    float up[3];
    unicycle_euler_to_up((unicycle_euler){0.2f, -0.1f, 0.0f}, up);
    for (int i = 0; i < 10; i++) {
        assert_int_equal(unicycle_complementary_update(&filter, up, no_turn, 0.005f), UNICYCLE_OK);
    }
    assert_near(filter.angles_rad.roll, 0.2 * (1.0 - pow(0.95, 10)), 1e-6);
    assert_near(filter.angles_rad.pitch, -0.1 * (1.0 - pow(0.9, 10)), 1e-6);
}

static void the_complementary_filter_rolls_on_through_upside_down(void **state) {
    (void)state;
    unicycle_complementary filter = started_filter(upright);
    for (int i = 1; i <= 1000; i++) {
        const float roll = 0.01f * (float)i;
        const float accel[3] = {0.0f, sinf(roll), cosf(roll)};
        unicycle_complementary_update(&filter, accel, (const float[]){2.0f, 0, 0}, 0.005f);
        assert_near(filter.angles_rad.roll, remainder(roll, 2.0 * PI), 1e-4);
    }
}

static void yaw_is_the_integral_of_its_rate(void **state) {
    (void)state;
    unicycle_complementary filter = started_filter(upright);
    for (int i = 0; i < 1000; i++) {
        unicycle_complementary_update(&filter, upright, (const float[]){0, 0, 2.0f}, 0.005f);
    }
    assert_near(filter.angles_rad.yaw, 10.0, 1e-3);
}

static void the_complementary_filter_refuses_bad_numbers(void **state) {
    (void)state;
    unicycle_complementary filter = started_filter((const float[]){0.0f, 1.0f, 1.0f});
    const float bad[3] = {0.0f, 0.0f, INFINITY};
    assert_int_equal(unicycle_complementary_update(&filter, bad, no_turn, 0.005f),
                     UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_complementary_update(&filter, upright, bad, 0.005f),
                     UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_complementary_update(&filter, upright, no_turn, -1.0f),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_complementary_init(&filter, 0.05f, 1.5f), UNICYCLE_ERROR_ARGUMENT);
    assert_near(filter.angles_rad.roll, PI / 4, 1e-6);
}

static void one_two_and_three_axes_give_their_inclinations(void **state) {
    (void)state;
    assert_near(unicycle_inclination_one_axis(9.81f / 2), PI / 6, 1e-6);
    assert_near(unicycle_inclination_one_axis(-10.0f), -PI / 2, 1e-6);
    assert_near(unicycle_inclination_two_axes(1.0f, -1.0f), 3 * PI / 4, 1e-6);
    float angles[3];
    unicycle_inclination_three_axes((const float[]){1.0f, -sqrtf(2.0f), 1.0f}, angles);
    assert_near(angles[0], PI / 6, 1e-6);
    assert_near(angles[1], -PI / 4, 1e-6);
    assert_near(angles[2], PI / 3, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(accelerometric_angles_hold_at_the_poles_and_upside_down),
        cmocka_unit_test(the_up_vector_gives_its_angles_back),
        cmocka_unit_test(euler_rates_invert_the_body_rates),
        cmocka_unit_test(the_complementary_filter_closes_on_the_accelerometer_geometrically),
        cmocka_unit_test(the_complementary_filter_rolls_on_through_upside_down),
        cmocka_unit_test(yaw_is_the_integral_of_its_rate),
        cmocka_unit_test(the_complementary_filter_refuses_bad_numbers),
        cmocka_unit_test(one_two_and_three_axes_give_their_inclinations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
