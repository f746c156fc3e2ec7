/* CMocka, and the constants, checks and random numbers that the tests share. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define PI 3.141592653589793
#define DEGREE 0.017453292519943295
#define GRAVITY_MPS2 9.81

/* Unlike assert_float_equal, these work in double and fail on NaN. */
#define assert_between(value, low, high)                                                           \
    check_between((double)(value), (double)(low), (double)(high), #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_between(value, (double)(expected) - (double)(tolerance),                                \
                   (double)(expected) + (double)(tolerance))

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

void check_contains(const char *text, const char *part, const char *file, int line);

/* Uniform in [low, high). `seed` is the generator's state. */
float random_between(uint64_t *seed, float low, float high);

/* Normal, with mean 0 and standard deviation 1. */
float random_normal(uint64_t *seed);

#endif
