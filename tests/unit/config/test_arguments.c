/* Bad arguments to the public functions of the controller, the loop and the models. */
#include "check.h"

#include <math.h>
#include <string.h>
#include <unicycle/unicycle.h>

#define assert_refused(call) assert_int_equal(call, UNICYCLE_ERROR_ARGUMENT)

static unicycle_cell
    memory[UNICYCLE_ESTIMATOR_CELLS +
           UNICYCLE_LOOP_CELLS(1, UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION)];

static unicycle_config sound_config(void) {
    unicycle_config config = unicycle_config_default();
    config.wheel_radius_m = 0.05f;
    config.wheels[0] = config.wheels[1] =
        (unicycle_wheel_config){1000, 30.0f, UNICYCLE_DRIVE_BRAKE};
    return config;
}

static void assert_config_gives(const unicycle_config *config, unicycle_status status) {
    unicycle_controller *controller = NULL;
    unicycle_estimator *estimator = NULL;
    assert_int_equal(unicycle_controller_init(&controller, memory, COUNT_OF(memory), config),
                     status);
    assert_int_equal(unicycle_estimator_init(&estimator, memory, COUNT_OF(memory), config), status);
}

static void a_mount_has_to_be_a_rotation(void **state) {
    (void)state;
    static const float rotations[][3][3] = {
        {{0.71f, -0.71f, 0}, {0.71f, 0.71f, 0}, {0, 0, 1}}, /* the only sound one */
        {{0}},
        {{1, 0, 0}, {0, 1, 0}, {0, 0, 0}},
        {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}},
        {{1, 0, 0}, {1, 0, 0}, {0, 0, 1}},
        {{1, 0, 0}, {0.2f, 0.98f, 0}, {0, 0, 1}},
        {{9.81f, 0, 0}, {0, 9.81f, 0}, {0, 0, 9.81f}},
        {{1, 0, 0}, {0, 1, NAN}, {0, 0, 1}},
    };
    for (size_t i = 0; i < COUNT_OF(rotations); i++) {
        unicycle_config config = sound_config();
        config.imu_count = 2;
        memcpy(config.mounts[1].rotation, rotations[i], sizeof rotations[i]);
        assert_config_gives(&config, i == 0 ? UNICYCLE_OK : UNICYCLE_ERROR_ARGUMENT);
        config.imu_count = 1;
        assert_config_gives(&config, UNICYCLE_OK);
    }
}

static void a_fence_has_to_be_a_distance(void **state) {
    (void)state;
    unicycle_config config = sound_config();
    config.fence_m = -1.0f;
    assert_config_gives(&config, UNICYCLE_ERROR_ARGUMENT);
    config.fence_m = NAN;
    assert_config_gives(&config, UNICYCLE_ERROR_ARGUMENT);
}

static void the_controller_refuses_null(void **state) {
    (void)state;
    const unicycle_config config = sound_config();
    const unicycle_hal hal = {0};
    unicycle_controller *controller = NULL;
    float weights[1];
    assert_config_gives(NULL, UNICYCLE_ERROR_ARGUMENT);
    assert_refused(unicycle_config_accel_weights(NULL, weights));
    assert_refused(unicycle_config_accel_weights(&config, NULL));
    assert_refused(unicycle_estimator_init(NULL, memory, COUNT_OF(memory), &config));
    assert_refused(unicycle_estimator_settle(NULL, (const float[3]){0, 0, 9.81f}));
    assert_refused(unicycle_controller_init(NULL, memory, COUNT_OF(memory), &config));

    /* As after a failed start. */
    assert_refused(unicycle_controller_set_settings(controller, &config.settings));
    assert_refused(unicycle_controller_set_tuning(controller, &config.settings.tuning));
    assert_refused(unicycle_controller_go_to(controller, 1.0f));
    assert_refused(unicycle_controller_set_speed(controller, 1.0f));
    assert_refused(unicycle_controller_turn(controller, 1.0f));
    assert_refused(unicycle_controller_drive(controller, 1.0f, 1.0f));
    assert_refused(unicycle_storage_save(&hal, controller));
    assert_refused(unicycle_storage_load(&hal, controller));

    assert_int_equal(unicycle_controller_init(&controller, memory, COUNT_OF(memory), &config),
                     UNICYCLE_OK);
    assert_refused(unicycle_controller_set_settings(controller, NULL));
    assert_refused(unicycle_controller_set_tuning(controller, NULL));
    assert_refused(unicycle_storage_save(NULL, controller));
    assert_refused(unicycle_storage_load(NULL, controller));
}

static void a_bad_time_step_does_not_stop_the_gyro_calibration(void **state) {
    (void)state;
    static const float steps_s[] = {NAN, -1e3f, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(steps_s); i++) {
        const unicycle_config config = sound_config();
        unicycle_estimator *estimator = NULL;
        assert_int_equal(unicycle_estimator_init(&estimator, memory, COUNT_OF(memory), &config),
                         UNICYCLE_OK);
        const unicycle_estimate *estimate = NULL;
        for (uint32_t tick = 1; tick < 300; tick++) {
            const unicycle_inputs inputs = {
                .time_us = 5000 * tick,
                .imus = {{5000 * tick, {0, 0, tick % 2 ? 9.8f : 9.82f}, {0.2f, 0, 0}, false}}};
            estimate =
                unicycle_estimator_step(estimator, &inputs, tick == 9 ? steps_s[i] : 0.005f, false);
        }
        assert_near(estimate->rate_radps[UNICYCLE_ROLL], 0.0, 0.001);
    }
}

static void the_models_refuse_null_and_what_is_not_physical(void **state) {
    (void)state;
    const unicycle_reaction_plant plant = {1,     0.1f, 0.02f,
                                           1e-3f, 0,    unicycle_motor_from_ratings(0.5f, 50, 0)};
    unicycle_model model;
    unicycle_axis_policy policy;
    float lean_rad = 0.0f;
    assert_refused(unicycle_model_rolling(NULL, &model));
    assert_refused(unicycle_model_reaction(NULL, &model));
    assert_refused(unicycle_model_reaction(&plant, NULL));
    assert_int_equal(unicycle_model_reaction(&plant, &model), UNICYCLE_OK);
    assert_refused(unicycle_model_policy(NULL, 0.005f, &policy));
    assert_refused(unicycle_model_policy(&model, 0.005f, NULL));
    assert_refused(unicycle_model_recoverable_lean(NULL, 1.0f, &lean_rad));
    assert_refused(unicycle_model_recoverable_lean(&model, 1.0f, NULL));
    model.no_load_speed_radps = -50.0f;
    assert_refused(unicycle_model_policy(&model, 0.005f, &policy));
    model.no_load_speed_radps = 50.0f;
    model.friction_duty = NAN;
    assert_refused(unicycle_model_policy(&model, 0.005f, &policy));
    assert_refused(unicycle_model_recoverable_lean(&model, 1.0f, &lean_rad));
}

static void the_cart_pole_refuses_null_and_overflow(void **state) {
    (void)state;
    unicycle_cart_pole plant = unicycle_cart_pole_default();
    unicycle_cart_pole_transfer transfer;
    float a[16];
    float b[4] = {0};
    assert_refused(unicycle_cart_pole_step(NULL, 0.0f, 0.01f, b));
    assert_refused(unicycle_cart_pole_step(&plant, 0.0f, 0.01f, NULL));
    assert_refused(unicycle_cart_pole_linearise(&plant, a, NULL));
    assert_refused(unicycle_cart_pole_transfer_functions(&plant, NULL));
    plant.cart_mass_kg = plant.pole_length_m = 1e-30f;
    assert_int_equal(unicycle_cart_pole_linearise(&plant, a, b), UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_cart_pole_transfer_functions(&plant, &transfer),
                     UNICYCLE_ERROR_NOT_FINITE);
}

static void a_part_about_no_axis_is_refused_when_it_is_combined(void **state) {
    (void)state;
    const unicycle_direction none = (unicycle_direction)3;
    const unicycle_part box = unicycle_part_box(1, 0.1f, 0.1f, 0.1f);
    const unicycle_part disc = unicycle_part_disc(1, 0.1f, 0.01f, none);
    unicycle_part whole;
    assert_true(isnan(unicycle_part_inertia_about_origin(&box, none)));
    assert_int_equal(unicycle_part_combine(&disc, 1, &whole), UNICYCLE_ERROR_NOT_FINITE);
    assert_refused(unicycle_part_combine(NULL, 1, &whole));
    assert_refused(unicycle_part_combine(&box, 1, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mount_has_to_be_a_rotation),
        cmocka_unit_test(a_fence_has_to_be_a_distance),
        cmocka_unit_test(the_controller_refuses_null),
        cmocka_unit_test(a_bad_time_step_does_not_stop_the_gyro_calibration),
        cmocka_unit_test(the_models_refuse_null_and_what_is_not_physical),
        cmocka_unit_test(the_cart_pole_refuses_null_and_overflow),
        cmocka_unit_test(a_part_about_no_axis_is_refused_when_it_is_combined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
