#include "check.h"
#include "support/number.h"

#include <stdio.h>
#include <stdlib.h>

static void numbers_round_exactly_as_in_the_c_library(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        char text[64];
        const double number = (double)random_normal(&seed) * (i % 1000) / 7.0;
        snprintf(text, sizeof text, i % 3 == 0 ? "%.*e" : "%.*f", i % 19, number);
        double value = 0.0;
        assert_true(unicycle_parse_number(text, &value));
        assert_near(value, strtod(text, NULL), 0.0);
    }
}

static void anything_but_one_finite_decimal_number_is_refused(void **state) {
    (void)state;
    const char *const texts[] = {"",    " ",    "-",   ".",   "1e",    "1e+", "1.2.3", "1,5",
                                 "1 2", "0x10", "nan", "inf", "1e999", "--1", "+-1",   "3 kg"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        double value = 7.0;
        assert_false(unicycle_parse_number(texts[i], &value));
        assert_near(value, 7.0, 0.0);
    }
}

static void a_decimal_comma_and_a_typeset_minus_are_read(void **state) {
    (void)state;
    double value = 0.0;
    assert_true(unicycle_parse_decimal("1,5e2;", 5, ',', &value));
    assert_near(value, 150.0, 0.0);
    assert_true(unicycle_parse_number(" \xE2\x88\x92.25\t", &value));
    assert_near(value, -0.25, 0.0);
}

static void whole_numbers_are_read_up_to_64_bits(void **state) {
    (void)state;
    uint64_t value = 0;
    assert_true(unicycle_parse_whole("18446744073709551615", &value));
    assert_false(unicycle_parse_whole("18446744073709551616", &value));
    assert_false(unicycle_parse_whole("-1", &value));
    assert_false(unicycle_parse_whole("", &value));
    assert_int_equal(value, UINT64_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_round_exactly_as_in_the_c_library),
        cmocka_unit_test(anything_but_one_finite_decimal_number_is_refused),
        cmocka_unit_test(a_decimal_comma_and_a_typeset_minus_are_read),
        cmocka_unit_test(whole_numbers_are_read_up_to_64_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
