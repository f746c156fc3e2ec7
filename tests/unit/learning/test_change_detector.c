/* When a misfit means that the robot has changed. */
#include "check.h"
#include "learning/change_detector.h"

#include <math.h>

#define PERIOD_S 0.005f
#define RESPONSE (-100.0f) /* of the body's rate to the duty, as the policy has it */

typedef struct watched {
    unicycle_change_detector detector;
    unicycle_axis_control axis;
    unicycle_axis_policy policy;
} watched;

static watched robot;

static int start(void **state) {
    (void)state;
    robot = (watched){.axis = {.period_s = PERIOD_S, .speed_step_radps = 1.0f}};
    robot.policy.dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] = RESPONSE;
    return 0;
}

/* Stirs a body whose motor is truly `strength` times as strong. An alarm starts a lesson. */
static bool raises_alarm(float strength, float seconds) {
    for (int tick = 0; tick < (int)(seconds / PERIOD_S); tick++) {
        const float duty = 0.3f * sinf(2.0f * UNICYCLE_PI * PERIOD_S * (float)tick);
        robot.axis.net_duty[0] = duty;
        robot.axis.seen_before = robot.axis.seen;
        robot.axis.seen.state[UNICYCLE_RATE] += PERIOD_S * strength * RESPONSE * duty;
        if (unicycle_change_detector_step(&robot.detector, &robot.axis, &robot.policy)) {
            unicycle_change_detector_restart(&robot.detector);
            return true;
        }
    }
    return false;
}

static void a_misfit_that_was_always_there_is_no_change(void **state) {
    (void)state;
    assert_false(raises_alarm(0.5f, 30.0f));
}

static void a_new_misfit_is_one_if_it_is_large_and_lasts(void **state) {
    (void)state;
    assert_false(raises_alarm(1.0f, 5.0f));
    assert_false(raises_alarm(0.2f, 0.2f));
    assert_false(raises_alarm(1.0f, 5.0f));
    assert_false(raises_alarm(0.9f, 2.0f));
    assert_true(raises_alarm(0.6f, 2.0f));
}

/* Counts the lessons for a motor whose strength comes and goes. */
static int count_lessons(bool fruitful) {
    int lessons = 0;
    for (int i = 0; i < 6; i++) {
        const float usual = robot.policy.dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] / RESPONSE;
        assert_false(raises_alarm(usual, 20.0f));
        const float changed = usual * (i % 2 == 0 ? 0.5f : 2.0f);
        if (raises_alarm(changed, 1.0f)) {
            lessons++;
            robot.policy.dynamics[UNICYCLE_BODY][UNICYCLE_DUTY] =
                RESPONSE * (fruitful ? changed : usual);
        }
    }
    return lessons;
}

static void lessons_that_gain_something_keep_coming(void **state) {
    (void)state;
    assert_int_equal(count_lessons(true), 6);
}

static void lessons_that_gain_nothing_stop(void **state) {
    (void)state;
    assert_in_range(count_lessons(false), 1, 3);
    assert_int_equal(count_lessons(false), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_misfit_that_was_always_there_is_no_change, start),
        cmocka_unit_test_setup(a_new_misfit_is_one_if_it_is_large_and_lasts, start),
        cmocka_unit_test_setup(lessons_that_gain_something_keep_coming, start),
        cmocka_unit_test_setup(lessons_that_gain_nothing_stop, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
