/* Which ticks the learner may see. */
#include "check.h"
#include "learning/screen.h"

static const float period_s = 0.003f;
static const unicycle_estimate swaying = {.rate_radps = {0.2f, 0.0f}};

static int ticks_left_out(unicycle_screen *screen, const unicycle_estimate *estimate) {
    int ticks = 0;
    while (ticks < 100 && !unicycle_screen_passes(screen, estimate, false, period_s)) {
        ticks++;
    }
    return ticks;
}

static void nothing_passes_until_the_robot_has_moved(void **state) {
    (void)state;
    const unicycle_estimate still = {0};
    unicycle_screen screen;
    unicycle_screen_start(&screen);
    assert_int_equal(ticks_left_out(&screen, &still), 100);
    assert_int_equal(ticks_left_out(&screen, &swaying), 0);
    assert_int_equal(ticks_left_out(&screen, &still), 0);
}

static void a_suspect_tick_or_a_large_lean_also_costs_the_next_20_ms(void **state) {
    (void)state;
    const unicycle_estimate leaning = {.angle_rad = {0.0f, -0.4f}};
    unicycle_screen screen;
    unicycle_screen_start(&screen);
    assert_int_equal(ticks_left_out(&screen, &swaying), 7);
    assert_false(unicycle_screen_passes(&screen, &swaying, true, period_s));
    assert_int_equal(ticks_left_out(&screen, &swaying), 7);
    assert_false(unicycle_screen_passes(&screen, &leaning, false, period_s));
    assert_int_equal(ticks_left_out(&screen, &swaying), 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nothing_passes_until_the_robot_has_moved),
        cmocka_unit_test(a_suspect_tick_or_a_large_lean_also_costs_the_next_20_ms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
