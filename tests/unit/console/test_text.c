#include "check.h"
#include "console/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CAPACITY = 512
};
static char bytes[CAPACITY + UNICYCLE_TEXT_SPARE_BYTES];
static unicycle_text text = {.bytes = bytes, .capacity = CAPACITY};

/* Returns what was written since the last call. */
static const char *written(void) {
    text.bytes[text.length] = '\0';
    text.length = 0;
    return text.bytes;
}

static void floats_are_rounded_and_trimmed(void **unused) {
    (void)unused;
    static const struct {
        float value;
        const char *text;
    } cases[] = {{0.0f, "0.0"},          {-0.00001f, "0.0"},   {1.0f, "1.0"},
                 {-0.05f, "-0.05"},      {3.14159f, "3.1416"}, {9.99999f, "10.0"},
                 {-1234.56f, "-1234.6"}, {99960.0f, "1.0e5"},  {-FLT_MAX, "-3.4e38"},
                 {INFINITY, "Inf"},      {-INFINITY, "-Inf"},  {NAN, "NaN"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        unicycle_text_float(&text, cases[i].value, 5);
        assert_string_equal(written(), cases[i].text);
    }
}

static void floats_of_any_size_read_back_and_keep_their_width(void **unused) {
    (void)unused;
    uint64_t seed = 1;
    for (unsigned round = 0; round < 20000; round++) {
        const unsigned digits = 4 + round % 5;
        const float value = ldexpf(random_between(&seed, -1.0f, 1.0f), (int)(round % 201) - 100);
        const double size = fabs((double)value);
        unicycle_text_float(&text, value, digits);
        assert_true(text.length <= (digits < 5 ? 7 : digits + 2));
        const bool plain = size < pow(10.0, digits - 1.0) - 1.0;
        const double last_digit = pow(10.0, 1.0 - digits) * fmax(size, 1.0);
        assert_near(strtod(written(), NULL), value, plain ? 1.2 * last_digit : 0.051 * size);
        const unicycle_text_field field = UNICYCLE_TEXT_FIELD("x", UNICYCLE_TEXT_ANY_SIZE);
        unicycle_text_fields(&text, &field, &(unicycle_text_value){.number = value}, 1);
        assert_near(strtod(written() + strlen("x: "), NULL), value, 0.051 * size);
    }
}

static void time_is_exact_after_years(void **unused) {
    (void)unused;
    unicycle_text_seconds(&text, 5000);
    assert_string_equal(written(), "0.005");
    unicycle_text_seconds(&text, 1ULL << 32);
    assert_string_equal(written(), "4294.967296");
    unicycle_text_seconds(&text, 4000000000000001ULL);
    assert_string_equal(written(), "4000000000.000001");
}

static void counts_use_all_32_bits(void **unused) {
    (void)unused;
    unicycle_text_unsigned(&text, 0);
    unicycle_text_fill(&text, " % ", "to");
    unicycle_text_unsigned(&text, UINT32_MAX);
    assert_string_equal(written(), "0 to 4294967295");
}

static void a_line_that_overflows_is_cut_and_says_so(void **unused) {
    (void)unused;
    for (size_t start = 480; start <= CAPACITY; start++) {
        text.length = start;
        unicycle_text_put(&text, "roll: ");
        unicycle_text_float(&text, -1.25f, 5);
        unicycle_text_unsigned(&text, 1234);
        const unicycle_text_field field = UNICYCLE_TEXT_FIELD("k", UNICYCLE_TEXT_COUNT);
        unicycle_text_fields(&text, &field, &(unicycle_text_value){.count = 7}, 1);
        assert_int_equal(unicycle_text_end_line(&text), start + 23 <= CAPACITY);
        assert_true(text.length <= CAPACITY);
        assert_memory_equal(text.bytes + text.length - 2, "\r\n", 2);
    }
    text.length = 0;
}

static void numbers_are_read_as_strtod_reads_them(void **unused) {
    (void)unused;
    static const char *const numbers[] = {
        "0", "-1.5", "+.25", "7.", "0.21", "2e-3", "1.5e+4", "0.30000000000000004", "86400", "007"};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        float value = NAN;
        assert_true(unicycle_text_read_float(numbers[i], &value));
        const double expected = strtod(numbers[i], NULL);
        assert_near(value, expected, 3e-7 * fabs(expected));
    }
}

static void anything_but_a_finite_number_is_refused(void **unused) {
    (void)unused;
    static const char *const others[] = {"",    "-",   ".",  "1,5",   "1.2.3", "1 2",   "0x10",
                                         "nan", "inf", "1e", "1e0.5", "1e39",  "1e999", "--1"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        float value = 7.0f;
        assert_false(unicycle_text_read_float(others[i], &value));
        assert_near(value, 7.0, 0.0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(floats_are_rounded_and_trimmed),
        cmocka_unit_test(floats_of_any_size_read_back_and_keep_their_width),
        cmocka_unit_test(time_is_exact_after_years),
        cmocka_unit_test(counts_use_all_32_bits),
        cmocka_unit_test(a_line_that_overflows_is_cut_and_says_so),
        cmocka_unit_test(numbers_are_read_as_strtod_reads_them),
        cmocka_unit_test(anything_but_a_finite_number_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
