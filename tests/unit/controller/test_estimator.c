#include "check.h"

#include <math.h>
#include <unicycle/estimator.h>

static unicycle_cell memory[UNICYCLE_ESTIMATOR_CELLS];

static unicycle_config small_robot(void) {
    unicycle_config config = unicycle_config_default();
    config.wheel_radius_m = 0.05f;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        config.wheels[i] = (unicycle_wheel_config){1000, 20.0f, UNICYCLE_DRIVE_BRAKE};
    }
    return config;
}

static void a_bad_config_and_short_memory_are_refused(void **state) {
    (void)state;
    unicycle_estimator *estimator = NULL;
    unicycle_config config = small_robot();
    assert_int_equal(unicycle_estimator_init(&estimator, memory, COUNT_OF(memory) - 1, &config),
                     UNICYCLE_ERROR_MEMORY);
    config.imu_count = UNICYCLE_MAX_IMUS + 1;
    assert_int_equal(unicycle_estimator_init(&estimator, memory, COUNT_OF(memory), &config),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_null(estimator);
}

static void it_starts_from_the_given_tilt_and_then_follows_the_sensors(void **state) {
    (void)state;
    unicycle_estimator *estimator = NULL;
    const unicycle_config config = small_robot();
    assert_int_equal(unicycle_estimator_init(&estimator, memory, COUNT_OF(memory), &config),
                     UNICYCLE_OK);
    const float rolled_mps2[3] = {0.0f, 9.81f * sinf(0.1f), 9.81f * cosf(0.1f)};
    assert_int_equal(unicycle_estimator_settle(estimator, rolled_mps2), UNICYCLE_OK);
    unicycle_inputs inputs = {0};
    const unicycle_estimate *estimate = NULL;
    for (unsigned tick = 0; tick < 2000; tick++) {
        inputs.time_us += 5000;
        inputs.imus[0].time_us = inputs.time_us;
        inputs.imus[0].accel_mps2[2] = tick % 2 == 0 ? 9.80f : 9.82f; /* or it counts as frozen */
        estimate = unicycle_estimator_step(estimator, &inputs, 0.005f, true);
        if (tick == 0) {
            assert_near(estimate->angle_rad[UNICYCLE_ROLL], 0.1, 1e-3);
        }
    }
    assert_near(estimate->angle_rad[UNICYCLE_ROLL], 0.0, 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_config_and_short_memory_are_refused),
        cmocka_unit_test(it_starts_from_the_given_tilt_and_then_follows_the_sensors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
