/* What counts as shaking, and what is done about it. */
#include "check.h"
#include "control/oscillation_detector.h"

#include <math.h>

#define PERIOD_S 0.005f

typedef struct outcome {
    int reports;
    float back_off;
} outcome;

static outcome shake(float torque, float hz, float seconds, float probe_duty) {
    static unicycle_axis_control axis = {.period_s = PERIOD_S};
    unicycle_oscillation_detector detector = {0};
    unicycle_axis_policy policy = {0};
    int reports = 0;
    for (int tick = 0; tick < (int)(seconds / PERIOD_S); tick++) {
        axis.feedback_torque = torque * sinf(2.0f * UNICYCLE_PI * hz * PERIOD_S * (float)tick);
        reports += unicycle_oscillation_detector_step(&detector, &axis, probe_duty, &policy);
    }
    return (outcome){reports, policy.back_off};
}

static void shaking_backs_the_policy_off_in_two_steps_and_each_is_reported(void **state) {
    (void)state;
    const outcome soon = shake(0.4f, 23.0f, 0.5f, 0.0f);
    assert_int_equal(soon.reports, 1);
    assert_near(soon.back_off, 0.5, 0.0);
    const outcome later = shake(0.4f, 23.0f, 5.0f, 0.0f);
    assert_int_equal(later.reports, 2);
    assert_near(later.back_off, 1.0, 0.0);
}

static void motion_that_is_slow_small_short_or_the_probes_is_no_shaking(void **state) {
    (void)state;
    assert_int_equal(shake(0.4f, 0.5f, 5.0f, 0.0f).reports, 0);
    assert_int_equal(shake(0.05f, 23.0f, 5.0f, 0.0f).reports, 0);
    assert_int_equal(shake(1.0f, 23.0f, 0.25f, 0.0f).reports, 0);
    assert_int_equal(shake(0.4f, 23.0f, 5.0f, 0.3f).reports, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shaking_backs_the_policy_off_in_two_steps_and_each_is_reported),
        cmocka_unit_test(motion_that_is_slow_small_short_or_the_probes_is_no_shaking),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
