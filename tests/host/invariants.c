#include "invariants.h"

#include "check.h"
#include "config/validate.h"
#include "controller/controller_internal.h"

void assert_invariants_hold(const unicycle_controller *controller, const unicycle_inputs *inputs,
                            const unicycle_outputs *outputs) {
    const unicycle_settings *settings = unicycle_controller_settings(controller);
    assert_true(outputs->motors_on == unicycle_controller_state(controller)->armed);
    assert_true(outputs->led != outputs->motors_on);
    assert_true(inputs->run_switch || !outputs->motors_on);
    for (size_t wheel = 0; wheel < UNICYCLE_AXES; wheel++) {
        const float limit = outputs->motors_on ? settings->tuning.duty_limit[wheel] : 0.0f;
        assert_between(limit, 0.0, 1.0);
        assert_between(outputs->duty[wheel], -limit, limit);
    }
    const size_t imu_count = unicycle_controller_build(controller)->imu_count;
    assert_true(unicycle_settings_are_valid(settings, imu_count));
}
