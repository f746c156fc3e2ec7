/* The drive's curve, its inverse and its slopes. */
#include "check.h"
#include "config/validate.h"
#include "control/drive.h"

#include <math.h>

static const float dead_bands[] = {0.0f, 0.1f, UNICYCLE_MAX_DEAD_BAND_DUTY};
static const float bends[] = {0.0f, 0.4f, UNICYCLE_MAX_BEND};

static void for_each_curve(void (*check)(const unicycle_axis_policy *)) {
    for (size_t i = 0; i < 3; i++) {
        for (size_t j = 0; j < 3; j++) {
            check(&(unicycle_axis_policy){.dead_band_duty = dead_bands[i], .bend = bends[j]});
        }
    }
}

static void a_policy_without_a_curve_passes_every_duty_unchanged(void **state) {
    (void)state;
    const unicycle_axis_policy straight = {0};
    for (int i = -20; i <= 20; i++) {
        const float duty = 0.05f * (float)i;
        assert_near(unicycle_curve_duty(&straight, duty), duty, 0.0);
        assert_near(unicycle_curve_effect(&straight, duty), duty, 0.0);
    }
}

static void the_effect_follows_its_formula(void **state) {
    (void)state;
    const unicycle_axis_policy policy = {.dead_band_duty = 0.2f, .bend = 0.5f};
    assert_near(unicycle_curve_effect(&policy, 0.15f), 0.0, 0.0);
    assert_near(unicycle_curve_effect(&policy, 0.6f), 0.5 * 0.5 + 0.5 * 0.125, 1e-6);
    assert_near(unicycle_curve_effect(&policy, -0.6f), -0.3125, 1e-6);
    assert_near(unicycle_curve_effect(&policy, 1.0f), 1.0, 1e-6);
}

static void check_inverse(const unicycle_axis_policy *policy) {
    assert_near(unicycle_curve_duty(policy, 0.0f), 0.0, 0.0);
    for (int i = -100; i <= 100; i++) {
        const float effect = 0.01f * (float)i;
        const float duty = unicycle_curve_duty(policy, effect);
        assert_true(fabsf(duty) <= 1.0f + 1e-6f);
        assert_near(unicycle_curve_effect(policy, duty), effect, 0.002);
    }
}

static void the_inverse_gives_the_effect_that_was_asked_for(void **state) {
    (void)state;
    for_each_curve(check_inverse);
}

static void check_slopes(const unicycle_axis_policy *policy) {
    const float step = 1e-3f;
    unicycle_axis_policy wider = *policy;
    unicycle_axis_policy bent = *policy;
    wider.dead_band_duty += step;
    bent.bend += step;
    for (int i = -9; i <= 9; i += 2) {
        const float duty = 0.105f * (float)i;
        const float effect = unicycle_curve_effect(policy, duty);
        const unicycle_curve_slopes slopes = unicycle_curve_slopes_at(policy, duty);
        assert_near(slopes.per_dead_band, (unicycle_curve_effect(&wider, duty) - effect) / step,
                    0.01);
        assert_near(slopes.per_bend, (unicycle_curve_effect(&bent, duty) - effect) / step, 0.01);
    }
}

static void the_slopes_match_finite_differences(void **state) {
    (void)state;
    for_each_curve(check_slopes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_policy_without_a_curve_passes_every_duty_unchanged),
        cmocka_unit_test(the_effect_follows_its_formula),
        cmocka_unit_test(the_inverse_gives_the_effect_that_was_asked_for),
        cmocka_unit_test(the_slopes_match_finite_differences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
