/* No number in the settings escapes the range checks. */
#include "check.h"

#include <math.h>
#include <string.h>
#include <unicycle/controller.h>

static void assert_each_float_is_checked(unicycle_controller *controller, size_t from, size_t to) {
    static const float absurd[] = {NAN, INFINITY, 1e9f, -1e9f};
    for (size_t offset = from; offset < to; offset += sizeof(float)) {
        for (size_t i = 0; i < COUNT_OF(absurd); i++) {
            unicycle_settings settings = *unicycle_controller_settings(controller);
            memcpy((char *)&settings + offset, &absurd[i], sizeof(float));
            assert_int_equal(unicycle_controller_set_settings(controller, &settings),
                             UNICYCLE_ERROR_ARGUMENT);
        }
    }
}

static void an_absurd_number_is_refused_in_every_place(void **state) {
    (void)state;
    unicycle_config config = unicycle_config_default();
    config.imu_count = UNICYCLE_MAX_IMUS;
    config.wheel_radius_m = 0.05f;
    config.wheels[0] = config.wheels[1] =
        (unicycle_wheel_config){1000, 30.0f, UNICYCLE_DRIVE_BRAKE};
    unicycle_cell memory[UNICYCLE_CONTROLLER_CELLS(UNICYCLE_MAX_IMUS, UNICYCLE_LAYOUT_AXES,
                                                   UNICYCLE_CRITIC_TRANSITION)];
    unicycle_controller *controller = NULL;
    assert_int_equal(unicycle_controller_init(&controller, memory, COUNT_OF(memory), &config),
                     UNICYCLE_OK);
    assert_int_equal(unicycle_controller_set_settings(controller, &config.settings), UNICYCLE_OK);

    /* All that lies between the flags is float. */
    assert_each_float_is_checked(controller, 0, offsetof(unicycle_settings, wiring));
    assert_each_float_is_checked(controller, offsetof(unicycle_settings, wiring.current_scale),
                                 offsetof(unicycle_settings, tuning));
    assert_each_float_is_checked(controller, offsetof(unicycle_settings, tuning.probe_duty),
                                 sizeof(unicycle_settings));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_absurd_number_is_refused_in_every_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
