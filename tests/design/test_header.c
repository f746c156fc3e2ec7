#include "check.h"
#include "robot/robot.h"
#include "robot_config.h"

#include <string.h>
#include <unicycle/controller.h>

#define assert_same(field) assert_memory_equal(&robot_config.field, &read.field, sizeof read.field)

static void the_header_gives_the_config_of_its_file_bit_for_bit(void **state) {
    (void)state;
    unicycle_robot robot;
    unicycle_error error;
    assert_true(unicycle_robot_read(ROBOT_FILE, &robot, &error));
    unicycle_config read = unicycle_robot_config(&robot);
    if (strcmp(START, "design") == 0) {
        assert_true(unicycle_robot_designed_config(&robot, &read, &error));
    }

    assert_int_equal(ROBOT_IMU_COUNT, read.imu_count);
    assert_int_equal(ROBOT_LAYOUT, read.layout);
    assert_int_equal(ROBOT_CRITIC, read.critic);
    /* Field by field wherever a struct has padding. */
    assert_same(period_s);
    assert_same(wheel_radius_m);
    assert_same(wheels);
    assert_same(imu_count);
    assert_same(layout);
    assert_same(critic);
    assert_same(seed);
    assert_true(robot_config.pwm_hz == (float)robot.pwm_hz);
    assert_same(fence_m);
    assert_same(stand_up);
    assert_true(robot_config.battery_v == (float)robot.battery_v);
    assert_true(robot_config.battery_low_v == (float)robot.battery_low_v);
    assert_true(robot_config.battery_warning_v == (float)robot.battery_warning_v);
    assert_same(limits_are_ceilings);
    float weights[UNICYCLE_MAX_IMUS];
    assert_int_equal(unicycle_config_accel_weights(&read, weights), UNICYCLE_OK);
    read.accel_weights = weights;
    for (size_t i = 0; i < read.imu_count; i++) {
        assert_same(accel_weights[i]);
        assert_same(mounts[i]);
        assert_int_equal(robot_config.imu_models[i], robot.imus[i].model);
        assert_same(settings.imus[i]);
    }
    assert_same(settings.level_rad);
    assert_same(settings.wiring.motor_reversed);
    assert_same(settings.wiring.encoder_reversed);
    assert_same(settings.wiring.currents_swapped);
    assert_same(settings.wiring.current_scale);
    assert_same(settings.tuning.learn);
    assert_memory_equal(&robot_config.settings.tuning.probe_duty, &read.settings.tuning.probe_duty,
                        sizeof(unicycle_tuning) - offsetof(unicycle_tuning, probe_duty));
    assert_same(settings.policy.axes);

    static unicycle_cell
        memory[UNICYCLE_CONTROLLER_CELLS(ROBOT_IMU_COUNT, ROBOT_LAYOUT, ROBOT_CRITIC)];
    unicycle_controller *controller = NULL;
    assert_int_equal(unicycle_controller_init(&controller, memory, COUNT_OF(memory), &read),
                     UNICYCLE_OK);
    read.settings.policy = unicycle_controller_settings(controller)->policy;
    assert_same(settings.policy.published_gain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_header_gives_the_config_of_its_file_bit_for_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
