#include "check.h"
#include "currents.h"

#include <math.h>

static void a_reading_spans_whole_periods_of_any_pwm_and_fits_its_buffer(void **state) {
    (void)state;
    const double round_s = 2 * (480 + 12) / (84e6 / 8);
    assert_int_equal(currents_rounds(2000.0f), 16);
    for (int pwm_hz = CURRENTS_LEAST_PWM_HZ; pwm_hz <= 40000; pwm_hz++) {
        const unsigned rounds = currents_rounds((float)pwm_hz);
        assert_in_range(rounds, 16, CURRENTS_MOST_ROUNDS);
        assert_near(remainder(rounds * round_s, 1.0 / pwm_hz), 0.0, 0.52 * round_s);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reading_spans_whole_periods_of_any_pwm_and_fits_its_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
