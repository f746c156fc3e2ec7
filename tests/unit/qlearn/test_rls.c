#include "check.h"

#include <math.h>
#include <unicycle/rls.h>

enum {
    MOST = 13,
    MOST_OUTPUTS = 3,
    FLOATS = UNICYCLE_RLS_FLOATS(MOST, MOST_OUTPUTS),
    MILLION = 1000000
};

typedef struct estimator {
    unicycle_rls rls;
    float storage[FLOATS + 1];
} estimator;

static void start(estimator *fit, size_t parameters, size_t outputs, float forgetting,
                  float limit) {
    unicycle_rls_config config = unicycle_rls_config_default();
    config.parameters = parameters;
    config.outputs = outputs;
    config.forgetting = forgetting;
    config.covariance_limit = limit;
    for (size_t i = 0; i < COUNT_OF(fit->storage); i++) {
        fit->storage[i] = NAN; /* so that reading past the stated size shows */
    }
    assert_int_equal(unicycle_rls_init(&fit->rls, &config, fit->storage,
                                       UNICYCLE_RLS_FLOATS(parameters, outputs)),
                     UNICYCLE_OK);
}

/* The normal equations in double: another algorithm for the same least-squares problem. */
typedef struct reference {
    size_t size;
    double information[MOST][MOST];
    double moments[MOST_OUTPUTS][MOST];
} reference;

static reference reference_for(const unicycle_rls_config *config) {
    reference sums = {.size = config->parameters};
    for (size_t i = 0; i < sums.size; i++) {
        sums.information[i][i] = config->delta;
    }
    return sums;
}

static void reference_add(reference *sums, double forgetting, const float *x, const float *y) {
    for (size_t i = 0; i < sums->size; i++) {
        for (size_t j = 0; j < sums->size; j++) {
            sums->information[i][j] = forgetting * sums->information[i][j] + (double)x[i] * x[j];
        }
        for (size_t k = 0; k < MOST_OUTPUTS; k++) {
            sums->moments[k][i] = forgetting * sums->moments[k][i] + (double)x[i] * y[k];
        }
    }
}

/* Writes P x. */
static void reference_solve(const reference *sums, const float *x, double *result) {
    reference work = *sums;
    for (size_t i = 0; i < work.size; i++) {
        result[i] = x[i];
    }
    for (size_t pivot = 0; pivot < work.size; pivot++) {
        for (size_t i = 0; i < work.size; i++) {
            const double factor =
                i == pivot ? 0 : work.information[i][pivot] / work.information[pivot][pivot];
            result[i] -= factor * result[pivot];
            for (size_t j = 0; j < work.size; j++) {
                work.information[i][j] -= factor * work.information[pivot][j];
            }
        }
    }
    for (size_t i = 0; i < work.size; i++) {
        result[i] /= work.information[i][i];
    }
}

static double reference_predict(const reference *sums, const float *x, size_t output) {
    double spread[MOST] = {0};
    reference_solve(sums, x, spread);
    double sum = 0;
    for (size_t i = 0; i < sums->size; i++) {
        sum += sums->moments[output][i] * spread[i];
    }
    return sum;
}

static void fill(float *values, size_t count, uint64_t *seed) {
    for (size_t i = 0; i < count; i++) {
        values[i] = random_between(seed, -1, 1);
    }
}

static void teach(unicycle_rls *rls, float first, float second, int samples) {
    uint64_t seed = 7;
    for (int i = 0; i < samples; i++) {
        float x[2];
        fill(x, 2, &seed);
        const float y = first * x[0] + second * x[1];
        assert_int_equal(unicycle_rls_update(rls, x, &y), UNICYCLE_OK);
    }
}

static void check_against_normal_equations(size_t size, size_t outputs, float forgetting) {
    estimator fit;
    start(&fit, size, outputs, forgetting, 1e9f);
    reference sums = reference_for(&fit.rls.config);
    uint64_t seed = size;
    for (int sample = 0; sample < 100; sample++) {
        float x[MOST];
        float y[MOST_OUTPUTS];
        fill(x, MOST, &seed);
        fill(y, MOST_OUTPUTS, &seed);
        assert_int_equal(unicycle_rls_update(&fit.rls, x, y), UNICYCLE_OK);
        reference_add(&sums, forgetting, x, y);
    }
    for (size_t i = 0; i < size; i++) {
        float unit[MOST] = {0};
        double column[MOST] = {0};
        unit[i] = 1;
        reference_solve(&sums, unit, column);
        assert_near(unicycle_rls_variance(&fit.rls, i), column[i], 1e-4 * column[i]);
        for (size_t k = 0; k < outputs; k++) {
            assert_near(fit.rls.weights[k * size + i], reference_predict(&sums, unit, k), 1e-5);
        }
    }
    assert_true(isnan(fit.storage[UNICYCLE_RLS_FLOATS(size, outputs)]));
}

static void weights_and_variances_solve_the_normal_equations_at_every_size(void **state) {
    (void)state;
    for (size_t size = 1; size <= MOST; size++) {
        check_against_normal_equations(size, 1, 1.0f);
        check_against_normal_equations(size, MOST_OUTPUTS, 0.95f);
    }
}

static void one_sample_moves_a_prior_by_the_closed_form(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 2, 1, 1.0f, 1e3f);
    fit.rls.weights[0] = 2;
    const float x[] = {0.03f, 0.04f};
    const float y = 1.06f;
    assert_near(unicycle_rls_leverage(&fit.rls, x), 2.5, 1e-5);
    assert_int_equal(unicycle_rls_update(&fit.rls, x, &y), UNICYCLE_OK);
    assert_near(fit.rls.errors[0], 1, 1e-6);
    assert_near(fit.rls.leverage, 2.5, 1e-5);
    assert_near(fit.rls.weights[0], 2 + 30 / 3.5, 1e-5);
    assert_near(fit.rls.change, 50 / 3.5, 1e-5);
    assert_near(unicycle_rls_leverage(&fit.rls, x), 2.5 / 3.5, 1e-5);
    assert_near(unicycle_rls_variance(&fit.rls, 2), 0, 0);
}

static void a_million_empty_samples_leave_it_bounded_and_able_to_learn(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 2, 1, 0.99f, 1e3f);
    teach(&fit.rls, 1, 2, 200);
    const float zeros[2] = {0};
    for (int i = 0; i < MILLION; i++) {
        unicycle_rls_update(&fit.rls, zeros, zeros);
    }
    assert_between(unicycle_rls_variance(&fit.rls, 0), 1e3, 1.1e3);
    assert_near(unicycle_rls_variance(&fit.rls, 1), 1e3, 1e-3);
    assert_near(fit.rls.weights[1], 2, 1e-4);
    teach(&fit.rls, -3, 5, 20);
    assert_near(fit.rls.weights[0], -3, 0.01);
    assert_near(fit.rls.weights[1], 5, 0.01);
}

static void an_unexcited_weight_does_not_stop_the_others_forgetting(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 2, 1, 0.9f, 1e3f);
    const float x[] = {1, 0};
    for (int i = 0; i < 2200; i++) {
        const float y = i < 2000 ? 1.0f : 2.0f;
        unicycle_rls_update(&fit.rls, x, &y);
    }
    assert_near(fit.rls.weights[0], 2, 1e-5);
    assert_near(unicycle_rls_variance(&fit.rls, 0), 1 - 0.9, 1e-5);
    assert_near(unicycle_rls_variance(&fit.rls, 1), 1e3, 1e-3);
}

/* The information matrix has a condition number near 1e9, beyond the plain update in float. */
static void a_million_nearly_collinear_samples_predict_as_in_double(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 5, 1, 0.999f, 1e9f);
    reference sums = reference_for(&fit.rls.config);
    /* Of a prediction, from the noise alone: sigma sqrt(parameters (1 - lambda) / 2). */
    const double standard_error = 0.01 / sqrt(3) * sqrt(5 * 0.001 / 2);
    uint64_t seed = 4;
    for (int sample = 1; sample <= MILLION; sample++) {
        float x[6];
        fill(x, 6, &seed);
        for (size_t i = 0; i < 5; i++) {
            x[i] = x[5] + 1e-4f * x[i];
        }
        const float y[MOST_OUTPUTS] = {x[0] - 2 * x[4] + random_between(&seed, -0.01f, 0.01f)};
        if (sample % 10000 == 0) {
            float predicted = 0;
            unicycle_rls_predict(&fit.rls, x, &predicted);
            assert_near(predicted, reference_predict(&sums, x, 0), standard_error / 2);
            assert_between(unicycle_rls_leverage(&fit.rls, x), 1e-5, 0.05);
            assert_between(unicycle_rls_variance(&fit.rls, 4), 1e5, 1e6);
        }
        unicycle_rls_update(&fit.rls, x, y);
        reference_add(&sums, fit.rls.config.forgetting, x, y);
    }
}

static void a_bad_sample_teaches_nothing(void **state) {
    (void)state;
    const float bad[] = {NAN, INFINITY, -INFINITY, 1e13f, 3e38f};
    estimator fit;
    estimator spared;
    start(&fit, 3, 2, 0.99f, 1e3f);
    start(&spared, 3, 2, 0.99f, 1e3f);
    uint64_t seed = 2;
    for (size_t i = 0; i < 5 * COUNT_OF(bad); i++) {
        float sample[5];
        fill(sample, 5, &seed);
        unicycle_rls_update(&fit.rls, sample, sample + 3);
        unicycle_rls_update(&spared.rls, sample, sample + 3);
        sample[i % 5] = bad[i / 5];
        assert_int_equal(unicycle_rls_update(&fit.rls, sample, sample + 3),
                         UNICYCLE_ERROR_NOT_FINITE);
        assert_memory_equal(fit.rls.weights, spared.rls.weights, 6 * sizeof(float));
        assert_memory_equal(fit.rls.errors, spared.rls.errors, 2 * sizeof(float));
    }
}

static void an_overflow_resets_the_covariance_and_keeps_the_weights(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 2, 1, 1.0f, 1e30f);
    teach(&fit.rls, 1, 2, 50);
    unicycle_rls_scale_covariance(&fit.rls, 1e30f);
    const float x[] = {1e10f, 1e10f};
    assert_int_equal(unicycle_rls_update(&fit.rls, x, x), UNICYCLE_ERROR_NOT_FINITE);
    assert_near(fit.rls.weights[1], 2, 1e-3);
    teach(&fit.rls, 3, 4, 50);
    assert_near(fit.rls.weights[1], 4, 1e-3);
}

static void the_covariance_scales_within_its_limit_and_resets(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 2, 1, 1.0f, 5e3f);
    teach(&fit.rls, 1, 2, 50);
    const float before = unicycle_rls_variance(&fit.rls, 0);
    assert_int_equal(unicycle_rls_scale_covariance(&fit.rls, 4), UNICYCLE_OK);
    assert_near(unicycle_rls_variance(&fit.rls, 0), 4 * before, 1e-6);
    assert_int_equal(unicycle_rls_scale_covariance(&fit.rls, 1e30f), UNICYCLE_OK);
    assert_near(unicycle_rls_variance(&fit.rls, 1), 5e3, 0);
    assert_int_equal(unicycle_rls_scale_covariance(&fit.rls, 0), UNICYCLE_ERROR_ARGUMENT);
    unicycle_rls_reset_covariance(&fit.rls);
    assert_near(unicycle_rls_variance(&fit.rls, 0), 1e3, 1e-3);
    assert_near(fit.rls.weights[0], 1, 1e-3);
}

static void forgetting_follows_a_change_that_is_otherwise_averaged(void **state) {
    (void)state;
    estimator fit;
    start(&fit, 2, 1, 1.0f, 1e3f);
    teach(&fit.rls, 0, 0, 300);
    teach(&fit.rls, 2, 2, 300);
    assert_near(fit.rls.weights[0], 1, 1e-4);
    start(&fit, 2, 1, 0.9f, 1e3f);
    teach(&fit.rls, 0, 0, 300);
    teach(&fit.rls, 2, 2, 300);
    assert_near(fit.rls.weights[0], 2, 1e-4);
}

static void bad_configs_and_short_storage_are_refused(void **state) {
    (void)state;
    const unicycle_rls_config bad[] = {
        {0, 1, 1, 1, 1},    {1, 0, 1, 1, 1}, {SIZE_MAX, 1, 1, 1, 1}, {1, 1, 0, 1, 1},
        {1, 1, 1.1f, 1, 1}, {1, 1, 1, 0, 1}, {1, 1, 1, 1, NAN},
    };
    estimator fit;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(unicycle_rls_init(&fit.rls, &bad[i], fit.storage, FLOATS),
                         UNICYCLE_ERROR_ARGUMENT);
    }
    const unicycle_rls_config good = unicycle_rls_config_default();
    assert_int_equal(unicycle_rls_init(&fit.rls, &good, fit.storage, UNICYCLE_RLS_FLOATS(1, 1) - 1),
                     UNICYCLE_ERROR_MEMORY);
}

static void the_forgetting_factor_changes_only_to_a_valid_one(void **state) {
    (void)state;
    const unicycle_rls_config config = unicycle_rls_config_default();
    float storage[UNICYCLE_RLS_FLOATS(1, 1)];
    unicycle_rls rls;
    assert_int_equal(unicycle_rls_init(&rls, &config, storage, COUNT_OF(storage)), UNICYCLE_OK);
    assert_int_equal(unicycle_rls_set_forgetting(&rls, 0.5f), UNICYCLE_OK);
    assert_int_equal(unicycle_rls_set_forgetting(&rls, 0.0f), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_rls_set_forgetting(&rls, 1.5f), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_rls_set_forgetting(&rls, NAN), UNICYCLE_ERROR_ARGUMENT);
    const float one = 1.0f;
    const float four = 4.0f;
    assert_int_equal(unicycle_rls_update(&rls, &one, &one), UNICYCLE_OK);
    assert_int_equal(unicycle_rls_update(&rls, &one, &four), UNICYCLE_OK);
    assert_near(rls.weights[0], (0.5 * 1.0 + 4.0) / 1.5, 0.01); /* the weighted mean */
}

static void without_forgetting_the_mean_of_millions_keeps_moving(void **state) {
    (void)state;
    static estimator fit;
    start(&fit, 1, 1, 0.5f, 1e3f);
    assert_int_equal(unicycle_rls_set_forgetting(&fit.rls, 1.0f), UNICYCLE_OK);
    for (int i = 0; i < 2 * MILLION; i++) {
        const float x = 1.0f;
        const float y = i < MILLION ? 9.81f : 9.91f;
        assert_int_equal(unicycle_rls_update(&fit.rls, &x, &y), UNICYCLE_OK);
    }
    assert_near(fit.rls.weights[0], 9.86, 2e-6);
    assert_near(unicycle_rls_variance(&fit.rls, 0) * 2 * MILLION, 1.0, 1e-5);
}

static void without_forgetting_a_late_change_counts_as_in_double(void **state) {
    (void)state;
    static estimator fit;
    start(&fit, 2, MOST_OUTPUTS, 1.0f, 1e3f);
    reference sums = reference_for(&fit.rls.config);
    uint64_t seed = 5;
    for (int i = 0; i < MILLION / 4; i++) {
        const float late = i < MILLION / 8 ? 0.0f : 0.05f;
        const float x[MOST] = {1.0f, random_between(&seed, 1, 2) + late};
        const float y[MOST_OUTPUTS] = {20 + 3 * x[1] + late, -x[1], late};
        assert_int_equal(unicycle_rls_update(&fit.rls, x, y), UNICYCLE_OK);
        reference_add(&sums, 1.0, x, y);
    }
    for (size_t i = 0; i < 2 * (size_t)MOST_OUTPUTS; i++) {
        float unit[MOST] = {0};
        unit[i % 2] = 1;
        assert_near(fit.rls.weights[i], reference_predict(&sums, unit, i / 2), 1e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_and_variances_solve_the_normal_equations_at_every_size),
        cmocka_unit_test(one_sample_moves_a_prior_by_the_closed_form),
        cmocka_unit_test(a_million_empty_samples_leave_it_bounded_and_able_to_learn),
        cmocka_unit_test(an_unexcited_weight_does_not_stop_the_others_forgetting),
        cmocka_unit_test(a_million_nearly_collinear_samples_predict_as_in_double),
        cmocka_unit_test(a_bad_sample_teaches_nothing),
        cmocka_unit_test(an_overflow_resets_the_covariance_and_keeps_the_weights),
        cmocka_unit_test(the_covariance_scales_within_its_limit_and_resets),
        cmocka_unit_test(forgetting_follows_a_change_that_is_otherwise_averaged),
        cmocka_unit_test(the_forgetting_factor_changes_only_to_a_valid_one),
        cmocka_unit_test(bad_configs_and_short_storage_are_refused),
        cmocka_unit_test(without_forgetting_the_mean_of_millions_keeps_moving),
        cmocka_unit_test(without_forgetting_a_late_change_counts_as_in_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
