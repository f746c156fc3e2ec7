#include "check.h"

#include <math.h>
#include <unicycle/lqr.h>

enum {
    MOST = 12,
    MOST_INPUTS = 4,
    FLOATS = UNICYCLE_LQR_FLOATS(MOST, MOST_INPUTS)
};

typedef struct regulator {
    size_t n;
    size_t m;
    float a[MOST * MOST];
    float b[MOST * MOST_INPUTS];
    float q[MOST * MOST];
    float r[MOST_INPUTS * MOST_INPUTS];
    float gain[MOST_INPUTS * MOST];
    float value[MOST * MOST];
} regulator;

static unicycle_status solve_in(regulator *p, size_t floats) {
    static float work[FLOATS];
    const unicycle_lqr_problem problem = {{p->n, p->m, p->a, p->b}, p->q, p->r};
    return unicycle_lqr_solve(&problem, p->gain, p->value, work, floats);
}

static unicycle_status solve(regulator *p) {
    return solve_in(p, UNICYCLE_LQR_FLOATS(p->n, p->m));
}

static void assert_refused(regulator *p, unicycle_status status) {
    p->gain[0] = 42;
    p->value[0] = 43;
    assert_int_equal(solve(p), status);
    assert_near(p->gain[0], 42, 0);
    assert_near(p->value[0], 43, 0);
}

static void scalar_problems_match_the_quadratic_formula(void **state) {
    (void)state;
    const float poles[] = {0, 0.5f, -0.9f, 0.9999f, 1, 1.0001f, 1.02f, 2, -30};
    const float inputs[] = {1e-4f, 0.01f, 1, 100};
    for (size_t i = 0; i < COUNT_OF(poles) * COUNT_OF(inputs); i++) {
        regulator p = {1, 1, .a = {poles[i / 4]}, .b = {inputs[i % 4]}, .q = {3}, .r = {2}};
        const double a = p.a[0];
        const double b = p.b[0];
        const double half = (2 * (a * a - 1) + 3 * b * b) / (2 * b * b);
        const double value = half + sqrt(half * half + 6 / (b * b));
        const double gain = a * b * value / (2 + b * b * value);
        assert_int_equal(solve(&p), UNICYCLE_OK);
        assert_near(p.value[0], value, 1e-4 * value);
        assert_near(p.gain[0], gain, 1e-4 * fabs(gain));
    }
}

/* The dual of the alpha-beta tracking filter, whose gains Kalata gave in closed form. */
static void the_double_integrator_matches_its_closed_form_at_any_rate(void **state) {
    (void)state;
    const float periods_s[] = {0.5f, 0.02f, 0.002f, 0.0005f};
    for (size_t i = 0; i < COUNT_OF(periods_s); i++) {
        const float t = periods_s[i];
        regulator p = {2, 1, .a = {1, 0, t, 1}, .b = {1, 0}, .r = {1}};
        p.q[0] = t * t * t * t / 4;
        p.q[1] = p.q[2] = t * t * t / 2;
        p.q[3] = t * t;
        const double index = (double)t * t;
        const double root = (4 + index - sqrt(8 * index + index * index)) / 4;
        const double alpha = 1 - root * root;
        const double beta = 2 * (1 - root) * (1 - root);
        assert_int_equal(solve(&p), UNICYCLE_OK);
        assert_near(p.gain[0], alpha + beta, 1e-4 * alpha);
        assert_near(p.gain[1], beta / t, 1e-4 * beta / t);
    }
}

static void draw(regulator *p, size_t n, size_t m, float period_s, uint64_t *seed) {
    *p = (regulator){.n = n, .m = m};
    for (size_t i = 0; i < n * n; i++) {
        p->q[i] = i % (n + 1) == 0 ? 1.0f : 0.0f;
        p->a[i] = p->q[i] + period_s * random_between(seed, -1, 1);
    }
    for (size_t i = 0; i < n * m; i++) {
        p->b[i] = period_s * random_between(seed, -2, 2);
    }
    for (size_t i = 0; i < m * m; i++) {
        p->r[i] = i % (m + 1) == 0 ? 1.0f : 0.2f;
    }
}

/* For one state x, in double: the Bellman equation's residual over the cost of a step, and the
 * largest slope of the cost to go in an input, over that of its own cost. Both are 0 at the
 * optimum. */
static void check_bellman(const regulator *p, const float *x) {
    double u[MOST_INPUTS] = {0};
    double next[MOST] = {0};
    double slope[MOST_INPUTS] = {0};
    double step_cost = 0;
    double fall = 0;
    for (size_t i = 0; i < p->m * p->n; i++) {
        u[i / p->n] -= (double)p->gain[i] * x[i % p->n];
    }
    for (size_t i = 0; i < p->n * p->m; i++) {
        next[i / p->m] += p->b[i] * u[i % p->m];
    }
    for (size_t i = 0; i < p->n * p->n; i++) {
        next[i / p->n] += (double)p->a[i] * x[i % p->n];
    }
    for (size_t i = 0; i < p->m * p->m; i++) {
        step_cost += u[i / p->m] * p->r[i] * u[i % p->m];
        slope[i / p->m] += p->r[i] * u[i % p->m];
    }
    for (size_t i = 0; i < p->n * p->n; i++) {
        const double square = (double)x[i / p->n] * x[i % p->n];
        step_cost += p->q[i] * square;
        fall += p->value[i] * (square - next[i / p->n] * next[i % p->n]);
        for (size_t k = 0; k < p->m; k++) {
            slope[k] += (double)p->b[i / p->n * p->m + k] * p->value[i] * next[i % p->n];
        }
    }
    assert_near(fall, step_cost, 1e-3 * step_cost);
    for (size_t k = 0; k < p->m; k++) {
        assert_near(slope[k], 0, 1e-4 * sqrt(step_cost));
    }
}

static void random_problems_satisfy_the_bellman_equation(void **state) {
    (void)state;
    const size_t sizes[][2] = {{3, 2}, {2, 4}, {10, 2}, {12, 4}};
    uint64_t seed = 1;
    for (size_t i = 0; i < 24; i++) {
        static regulator p;
        draw(&p, sizes[i % 4][0], sizes[i % 4][1], i < 12 ? 0.2f : 0.002f, &seed);
        assert_int_equal(solve(&p), UNICYCLE_OK);
        float x[MOST] = {0};
        for (size_t k = 0; k < p.n; k++) {
            assert_true(p.value[k * (p.n + 1)] >= 1);
            x[k] = random_normal(&seed);
        }
        check_bellman(&p, x);
    }
}

static void a_stable_mode_need_not_be_reachable(void **state) {
    (void)state;
    regulator p = {2, 1, .a = {1, 0, 0, 0.5f}, .b = {1, 0}, .q = {1, 0, 0, 1}, .r = {1}};
    assert_int_equal(solve(&p), UNICYCLE_OK);
    assert_near(p.value[0], (1 + sqrt(5)) / 2, 1e-6);
    assert_near(p.value[3], 1 / (1 - 0.25), 1e-6);
}

static void a_problem_that_cannot_be_stabilised_keeps_the_old_gain(void **state) {
    (void)state;
    static regulator cases[] = {
        {1, 1, .a = {2}, .b = {0}, .q = {1}, .r = {1}},
        {1, 1, .a = {1}, .b = {0}, .q = {1}, .r = {1}},
        {1, 1, .a = {1}, .b = {1}, .q = {0}, .r = {1}},
        {1, 1, .a = {1e30f}, .b = {1}, .q = {1}, .r = {1}},
        {2, 1, .a = {0.6f, -0.8f, 0.8f, 0.6f}, .b = {0, 0}, .q = {1, 0, 0, 1}, .r = {1}},
        {2, 1, .a = {1.001f, 0, 0, 1.001f}, .b = {0.3f, 0.7f}, .q = {1, 0, 0, 1}, .r = {1}},
        {2, 1, .a = {1.5f, 0, 0, 0.5f}, .b = {0, 1}, .q = {0, 0, 0, 1}, .r = {1}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_refused(&cases[i], UNICYCLE_ERROR_NO_CONVERGENCE);
    }
}

static void a_singular_input_cost_keeps_the_old_gain(void **state) {
    (void)state;
    assert_refused(&(regulator){1, 1, .a = {2}, .b = {1}, .q = {1}}, UNICYCLE_ERROR_SINGULAR);
    assert_refused(&(regulator){1, 2, .b = {1, 1}, .q = {1}, .r = {0.1f, 0.3f, 0.3f, 0.9f}},
                   UNICYCLE_ERROR_SINGULAR);
}

static void malformed_problems_keep_the_old_gain(void **state) {
    (void)state;
    assert_refused(&(regulator){0, 1, .r = {1}}, UNICYCLE_ERROR_ARGUMENT);
    assert_refused(&(regulator){1, 1, .q = {-1}, .r = {1}}, UNICYCLE_ERROR_ARGUMENT);
    assert_refused(&(regulator){2, 1, .q = {1, 0.5f, 0, 1}, .r = {1}}, UNICYCLE_ERROR_ARGUMENT);
    assert_refused(&(regulator){1, 1, .a = {NAN}, .r = {1}}, UNICYCLE_ERROR_NOT_FINITE);
    assert_refused(&(regulator){1, 1, .r = {INFINITY}}, UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(solve_in(&(regulator){1, 1, .r = {1}}, UNICYCLE_LQR_FLOATS(1, 1) - 1),
                     UNICYCLE_ERROR_MEMORY);
}

/* A CAREX problem, sampled at 10 ms. The gain is SciPy's for these floats. */
static void a_nearly_singular_input_cost_is_solved(void **state) {
    (void)state;
    regulator p = {2,
                   2,
                   .a = {0.9990005f, 0, 0, 0.9998f},
                   .b = {9.995002e-4f, 0, 9.999e-6f, 9.998999e-5f},
                   .q = {100, 1000, 1000, 10000},
                   .r = {1.000001f, 1, 1, 1}};
    assert_int_equal(solve(&p), UNICYCLE_OK);
    assert_near(p.gain[1], 20767, 1e-3 * 20767);
}

/* The least effort mirrors each unstable pole in the unit circle, and leaves the others. */
static void an_unstable_mode_without_a_cost_is_mirrored(void **state) {
    (void)state;
    const float poles[] = {2, -30, 1.001f};
    for (size_t i = 0; i < COUNT_OF(poles); i++) {
        regulator p = {2, 1, .a = {poles[i], 0, 0, 0.5f}, .b = {1, 1}, .r = {1}};
        const double gain = poles[i] - 1.0 / poles[i];
        assert_int_equal(solve(&p), UNICYCLE_OK);
        assert_near(p.gain[0], gain, 1e-4 * fabs(gain));
        assert_near(p.gain[1], 0, 1e-4 * fabs(gain));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scalar_problems_match_the_quadratic_formula),
        cmocka_unit_test(the_double_integrator_matches_its_closed_form_at_any_rate),
        cmocka_unit_test(random_problems_satisfy_the_bellman_equation),
        cmocka_unit_test(a_stable_mode_need_not_be_reachable),
        cmocka_unit_test(a_problem_that_cannot_be_stabilised_keeps_the_old_gain),
        cmocka_unit_test(a_singular_input_cost_keeps_the_old_gain),
        cmocka_unit_test(malformed_problems_keep_the_old_gain),
        cmocka_unit_test(a_nearly_singular_input_cost_is_solved),
        cmocka_unit_test(an_unstable_mode_without_a_cost_is_mirrored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
