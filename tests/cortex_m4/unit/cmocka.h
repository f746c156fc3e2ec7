/* The part of CMocka's interface that tests/unit uses, for a processor without an operating
 * system. The first failure ends the program. */
#ifndef TESTS_CORTEX_M4_UNIT_CMOCKA_H
#define TESTS_CORTEX_M4_UNIT_CMOCKA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

int stand_in_run(const struct CMUnitTest *tests, size_t count, int (*setup)(void **state),
                 int (*teardown)(void **state));
void stand_in_check(bool holds, const char *text, const char *file, int line);
bool stand_in_within(uintmax_t value, uintmax_t low, uintmax_t high);
_Noreturn void stand_in_fail(const char *file, int line);

#define cmocka_unit_test(function)                                                                 \
    { #function, function }
#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    stand_in_run(tests, sizeof(tests) / sizeof((tests)[0]), setup, teardown)

#define print_error printf
#define print_message printf
#define _fail stand_in_fail /* NOLINT: the name is CMocka's */
#define fail() stand_in_fail(__FILE__, __LINE__)
#define fail_msg(...) (printf(__VA_ARGS__), fail())

#define assert_true(condition) stand_in_check(condition, #condition, __FILE__, __LINE__)
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_in_range(value, low, high)                                                          \
    assert_true(stand_in_within((uintmax_t)(value), (uintmax_t)(low), (uintmax_t)(high)))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)

#endif
