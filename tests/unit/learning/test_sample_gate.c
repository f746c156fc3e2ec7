/* Which ticks the learner may see. */
#include "check.h"
#include "learning/sample_gate.h"

static const float period_s = 0.003f;
static const unicycle_estimate swaying = {.rate_radps = {0.2f, 0.0f}};

static int ticks_left_out(unicycle_sample_gate *gate, const unicycle_estimate *estimate) {
    int ticks = 0;
    while (ticks < 100 && !unicycle_sample_gate_passes(gate, estimate, false, period_s)) {
        ticks++;
    }
    return ticks;
}

static void nothing_passes_until_the_robot_has_moved(void **state) {
    (void)state;
    const unicycle_estimate still = {0};
    unicycle_sample_gate gate;
    unicycle_sample_gate_start(&gate);
    assert_int_equal(ticks_left_out(&gate, &still), 100);
    assert_int_equal(ticks_left_out(&gate, &swaying), 0);
    assert_int_equal(ticks_left_out(&gate, &still), 0);
}

static void a_suspect_tick_or_a_large_lean_also_costs_the_next_20_ms(void **state) {
    (void)state;
    const unicycle_estimate leaning = {.angle_rad = {0.0f, -0.4f}};
    unicycle_sample_gate gate;
    unicycle_sample_gate_start(&gate);
    assert_int_equal(ticks_left_out(&gate, &swaying), 7);
    assert_false(unicycle_sample_gate_passes(&gate, &swaying, true, period_s));
    assert_int_equal(ticks_left_out(&gate, &swaying), 7);
    assert_false(unicycle_sample_gate_passes(&gate, &leaning, false, period_s));
    assert_int_equal(ticks_left_out(&gate, &swaying), 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_passes_until_the_robot_has_moved),
        cmocka_unit_test(a_suspect_tick_or_a_large_lean_also_costs_the_next_20_ms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
