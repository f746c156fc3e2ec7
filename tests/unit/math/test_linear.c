#include "check.h"

#include <math.h>
#include <unicycle/linear.h>

enum {
    MOST = 8,
    FLOATS = UNICYCLE_LINEAR_FLOATS(MOST, 2)
};

static float work[FLOATS];

static const float no_input[MOST] = {0};

static void assert_poles(size_t n, const float *a, const double (*expected)[2], double tolerance) {
    const unicycle_linear system = {n, 1, a, no_input};
    unicycle_pole poles[MOST];
    assert_int_equal(unicycle_linear_poles(&system, poles, work, FLOATS), UNICYCLE_OK);
    for (size_t i = 0; i < n; i++) {
        assert_near(poles[i].real, expected[i][0], tolerance);
        assert_near(poles[i].imaginary, expected[i][1], tolerance);
    }
}

static size_t rank_of(size_t n, size_t m, const float *a, const float *b) {
    const unicycle_linear system = {n, m, a, b};
    size_t rank = 99;
    assert_int_equal(unicycle_linear_controllability_rank(&system, &rank, work, FLOATS),
                     UNICYCLE_OK);
    return rank;
}

static void an_oscillator_discretises_to_a_rotation(void **state) {
    (void)state;
    const float periods_s[] = {0.001f, 0.1f, 3};
    for (size_t i = 0; i < COUNT_OF(periods_s); i++) {
        float a[] = {0, 5, -5, 0};
        float b[] = {0, 5, 5, 0};
        const unicycle_linear system = {2, 2, a, b};
        const double sine = sin(5.0 * periods_s[i]);
        const double cosine = cos(5.0 * periods_s[i]);
        const double expected[] = {cosine, sine, -sine, cosine, 1 - cosine, sine, sine, cosine - 1};
        assert_int_equal(unicycle_linear_discretise(&system, periods_s[i], a, b, work, FLOATS),
                         UNICYCLE_OK);
        for (size_t k = 0; k < 4; k++) {
            assert_near(a[k], expected[k], 1e-5 * fabs(expected[k]));
            assert_near(b[k], expected[4 + k], 1e-5 * fabs(expected[4 + k]));
        }
    }
}

static void a_stiff_pole_does_not_blur_a_slow_one(void **state) {
    (void)state;
    float a[] = {-1e6f, 0, 0, -1};
    float b[] = {1e6f, 1};
    const unicycle_linear system = {2, 1, a, b};
    assert_int_equal(unicycle_linear_discretise(&system, 0.002f, a, b, work, FLOATS), UNICYCLE_OK);
    assert_near(a[0], 0, 1e-7);
    assert_near(a[3], exp(-0.002), 1e-7);
    assert_near(b[0], 1, 1e-6);
    assert_near(b[1], -expm1(-0.002), 2e-9);
}

static void poles_are_the_roots_of_a_companion_matrix_in_order(void **state) {
    (void)state;
    /* (s - 2) (s + 3) (s^2 + 2 s + 5) */
    const float a[] = {-3, -1, 7, 30, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    const double expected[][2] = {{2, 0}, {-1, 2}, {-1, -2}, {-3, 0}};
    assert_poles(4, a, expected, 1e-5);
}

static void poles_are_found_where_the_usual_shifts_cycle(void **state) {
    (void)state;
    const float a[] = {0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    const double expected[][2] = {{1, 0}, {0, 1}, {0, -1}, {-1, 0}};
    assert_poles(4, a, expected, 1e-5);
}

static void poles_do_not_depend_on_the_units_of_the_states(void **state) {
    (void)state;
    float a[MOST * MOST] = {0};
    double expected[MOST][2] = {{0}};
    for (size_t i = 0; i < MOST; i++) {
        expected[i][0] = 2 * cos(acos(-1) * (double)(i + 1) / (MOST + 1));
    }
    for (size_t i = 1; i < MOST; i++) {
        a[i * MOST + i - 1] = 1e-3f;
        a[(i - 1) * MOST + i] = 1e3f;
    }
    assert_poles(MOST, a, (const double(*)[2])expected, 1e-5);
}

static void integrators_have_their_poles_at_zero(void **state) {
    (void)state;
    const float a[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    const double expected[3][2] = {{0}};
    assert_poles(1, a, expected, 0);
    assert_poles(3, a, expected, 1e-6);
}

static void a_transfer_function_is_the_sum_of_its_partial_fractions(void **state) {
    (void)state;
    /* 1 / (s + 1) + 2 * 2 / (s + 2) - 3 / (s - 4), from the second input */
    const float a[] = {-1, 0, 0, 0, -2, 0, 0, 0, 4};
    const float b[] = {9, 1, 9, 2, 9, 3};
    const float c[] = {1, 2, -1};
    const double expected[2][4] = {{0, 2, -23, -30}, {1, -1, -10, -8}};
    const unicycle_linear system = {3, 2, a, b};
    float numerator[4];
    float denominator[4];
    assert_int_equal(unicycle_linear_transfer(&system, 1, c, numerator, denominator, work, FLOATS),
                     UNICYCLE_OK);
    for (size_t i = 0; i < 4; i++) {
        assert_near(numerator[i], expected[0][i], 5e-5);
        assert_near(denominator[i], expected[1][i], 5e-5);
    }
    assert_int_equal(unicycle_linear_transfer(&system, 2, c, numerator, denominator, work, FLOATS),
                     UNICYCLE_ERROR_ARGUMENT);
}

static void two_pendulums_on_one_pivot_are_controllable_only_if_they_differ(void **state) {
    (void)state;
    float a[] = {0, 1, 0, 0, 30, 0, 0, 0, 0, 0, 0, 1, 0, 0, 30, 0};
    const float shared[] = {0, 0.3f, 0, 0.7f};
    const float separate[] = {0, 0, 1, 0, 0, 0, 0, 1e-6f};
    assert_int_equal(rank_of(4, 1, a, shared), 2);
    assert_int_equal(rank_of(4, 2, a, separate), 4);
    assert_int_equal(rank_of(4, 1, a, no_input), 0);
    a[14] = 30.3f;
    assert_int_equal(rank_of(4, 1, a, shared), 4);
}

static void a_chain_of_integrators_stays_controllable_when_sampled_fast(void **state) {
    (void)state;
    float a[] = {0, 1, 0, 0, 0, 1, 0, 0, 0};
    float b[] = {0, 0, 1};
    const unicycle_linear system = {3, 1, a, b};
    assert_int_equal(unicycle_linear_discretise(&system, 0.001f, a, b, work, FLOATS), UNICYCLE_OK);
    assert_near(b[0], 1e-9 / 6, 1e-15);
    assert_int_equal(rank_of(3, 1, a, b), 3);
}

static void bad_systems_are_refused_and_nothing_is_written(void **state) {
    (void)state;
    const float values[] = {1000, NAN};
    const unicycle_linear fast = {1, 1, values, values};
    const unicycle_linear broken = {1, 1, values + 1, values};
    const unicycle_linear empty = {0, 1, values, values};
    float result = 7;
    size_t rank = 7;
    assert_int_equal(unicycle_linear_discretise(&fast, 1, &result, &result, work, FLOATS),
                     UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_linear_discretise(&fast, 1e37f, &result, &result, work, FLOATS),
                     UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_linear_discretise(&fast, 0, &result, &result, work, FLOATS),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_linear_controllability_rank(&broken, &rank, work, FLOATS),
                     UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_linear_controllability_rank(&empty, &rank, work, FLOATS),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_linear_controllability_rank(&fast, &rank, work, 11),
                     UNICYCLE_ERROR_MEMORY);
    assert_near(result, 7, 0);
    assert_int_equal(rank, 7);
}

/* One input cannot move the difference of two equal modes, in any coordinates. */
static void a_repeated_mode_costs_one_rank(void **state) {
    (void)state;
    const float twins[16] = {[0] = -124.8f, [5] = -1.5f, [10] = -0.2f, [15] = -124.8f};
    assert_int_equal(rank_of(4, 1, twins, (const float[]){3, 3, 5, 5}), 3);
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        const double fast = random_between(&seed, -200, -10);
        const double modes[4] = {fast, random_between(&seed, -3, -1), -0.2, fast};
        double normal[4];
        double squared = 0;
        for (size_t i = 0; i < 4; i++) {
            normal[i] = random_between(&seed, 0.5f, 1);
            squared += normal[i] * normal[i];
        }
        const double mirror = trial % 2 == 0 ? 0 : 2 / squared;
        float a[16];
        float b[4] = {0};
        for (size_t i = 0; i < 16; i++) {
            double sum = 0;
            for (size_t k = 0; k < 4; k++) {
                sum += ((i / 4 == k) - mirror * normal[i / 4] * normal[k]) * modes[k] *
                       ((i % 4 == k) - mirror * normal[i % 4] * normal[k]);
            }
            a[i] = (float)sum;
            b[i / 4] += (float)((i / 4 == i % 4) - mirror * normal[i / 4] * normal[i % 4]);
        }
        assert_int_equal(rank_of(4, 1, a, b), 3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_oscillator_discretises_to_a_rotation),
        cmocka_unit_test(a_stiff_pole_does_not_blur_a_slow_one),
        cmocka_unit_test(poles_are_the_roots_of_a_companion_matrix_in_order),
        cmocka_unit_test(poles_are_found_where_the_usual_shifts_cycle),
        cmocka_unit_test(poles_do_not_depend_on_the_units_of_the_states),
        cmocka_unit_test(integrators_have_their_poles_at_zero),
        cmocka_unit_test(a_transfer_function_is_the_sum_of_its_partial_fractions),
        cmocka_unit_test(two_pendulums_on_one_pivot_are_controllable_only_if_they_differ),
        cmocka_unit_test(a_chain_of_integrators_stays_controllable_when_sampled_fast),
        cmocka_unit_test(bad_systems_are_refused_and_nothing_is_written),
        cmocka_unit_test(a_repeated_mode_costs_one_rank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
