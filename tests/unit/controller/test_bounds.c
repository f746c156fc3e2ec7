/* The out-of-bounds counter, which counts up beyond the safety angle and down within it. */
#include "check.h"
#include "controller/supervisor.h"

#include <math.h>
#include <unicycle/config.h>

/* Plays one tick of 4 ms for each character, over and over: 'x' is out of bounds. Returns the tick
 * that disarms, from 1, or 0. The default allows 50 ms, so 13 more ticks out than in disarm. */
static int tick_that_disarms(const char *pattern, size_t axis, float angle_rad) {
    const unicycle_tuning tuning = unicycle_config_default().settings.tuning;
    const unicycle_inputs inputs = {.run_switch = true};
    unicycle_supervisor supervisor = {0};
    unicycle_state state = {.dt_s = 0.004f};
    const char *next = pattern;
    for (int tick = 1; tick < 1000; tick++) {
        state.estimate.angle_rad[axis] = *next == 'x' ? angle_rad : 0.0f;
        next = next[1] ? next + 1 : pattern;
        if (unicycle_supervisor_check(&supervisor, &tuning, &inputs, 0,
                                      unicycle_supervisor_is_tilted(&tuning, &state),
                                      &state) == UNICYCLE_DISARM_FALL) {
            return tick;
        }
    }
    return 0;
}

static void either_axis_disarms_on_either_side_and_on_nan(void **state) {
    (void)state;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        assert_int_equal(tick_that_disarms("x", axis, 0.22f), 13);
        assert_int_equal(tick_that_disarms("x", axis, -0.22f), 13);
        assert_int_equal(tick_that_disarms("x", axis, NAN), 13);
        assert_int_equal(tick_that_disarms("x", axis, 0.2f), 0);
    }
}

static void brief_excursions_are_forgiven(void **state) {
    (void)state;
    assert_int_equal(tick_that_disarms("xxxxxxxx.........", UNICYCLE_ROLL, 1.0f), 0);
}

static void an_estimate_that_is_mostly_out_disarms(void **state) {
    (void)state;
    assert_int_equal(tick_that_disarms("xx.", UNICYCLE_ROLL, 1.0f), 11 * 3 + 2);
}

static void time_in_bounds_earns_no_credit(void **state) {
    (void)state;
    assert_int_equal(tick_that_disarms("..........xxxxxxxxxxxxx", UNICYCLE_ROLL, 1.0f), 10 + 13);
}

static void arming_again_starts_the_count_afresh(void **state) {
    (void)state;
    const unicycle_tuning tuning = unicycle_config_default().settings.tuning;
    const unicycle_inputs press = {.run_switch = true, .button = true};
    unicycle_supervisor after_a_fall = {.out_of_bounds_s = 0.06f, .button_released = true};
    unicycle_state upright = {.dt_s = 0.004f};
    assert_true(unicycle_supervisor_may_arm(&after_a_fall, &press, 0, false, &upright));
    assert_int_equal(unicycle_supervisor_check(&after_a_fall, &tuning, &press, 0, false, &upright),
                     UNICYCLE_DISARM_NONE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(either_axis_disarms_on_either_side_and_on_nan),
        cmocka_unit_test(brief_excursions_are_forgiven),
        cmocka_unit_test(an_estimate_that_is_mostly_out_disarms),
        cmocka_unit_test(time_in_bounds_earns_no_credit),
        cmocka_unit_test(arming_again_starts_the_count_afresh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
