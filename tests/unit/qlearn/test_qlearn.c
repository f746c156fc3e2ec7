#include "check.h"

#include <math.h>
#include <string.h>
#include <unicycle/lqr.h>
#include <unicycle/qlearn.h>

enum {
    MAX_N = 12,
    MAX_M = 4,
    FLOATS = UNICYCLE_QLEARN_FLOATS(MAX_N, MAX_M, 0, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE)
};

typedef struct plant {
    size_t n, m;
    float a[MAX_N * MAX_N];
    float b[MAX_N * MAX_M];
    float costs[MAX_N + MAX_M];
} plant;

static float storage[FLOATS];

/* An inverted pendulum with a reaction wheel, in scaled states at 50 Hz. */
static const plant pendulum = {
    .n = 3,
    .m = 1,
    .a = {1.01f, 0.2f, 0.0f, 0.1f, 1.01f, 0.02f, -0.005f, 0.0f, 0.9f},
    .b = {-0.04f, -0.4f, 0.3f},
    .costs = {1.0f, 1.0f, 1.0f, 4.0f},
};

/* Triangular, so its poles are on the diagonal: `first_pole`, and the others within 0.8. */
static plant random_plant(size_t n, size_t m, float first_pole, uint64_t seed) {
    plant made = {.n = n, .m = m};
    for (size_t i = 0; i < n; i++) {
        made.a[i * n + i] = i == 0 ? first_pole : random_between(&seed, -0.8f, 0.8f);
        for (size_t j = i + 1; j < n; j++) {
            made.a[i * n + j] = random_between(&seed, -0.3f, 0.3f);
        }
        for (size_t j = 0; j < m; j++) {
            made.b[i * m + j] = random_between(&seed, -1.0f, 1.0f);
        }
    }
    for (size_t i = 0; i < n + m; i++) {
        made.costs[i] = random_between(&seed, 0.5f, 2.0f);
    }
    return made;
}

static unicycle_qlearn_config config_for(const plant *p, unicycle_critic critic) {
    unicycle_qlearn_config config = unicycle_qlearn_config_default();
    config.states = p->n;
    config.inputs = p->m;
    config.costs = p->costs;
    config.critic = critic;
    return config;
}

static unicycle_qlearn learner_for(const unicycle_qlearn_config *config) {
    unicycle_qlearn learner;
    assert_int_equal(unicycle_qlearn_init(&learner, config, storage, FLOATS), UNICYCLE_OK);
    return learner;
}

/* Runs the plant from a fresh random state every 20 steps, as one would after a fall. `offset` is a
 * constant disturbance, which the learner gets as its extra regressor if it has one. */
static void train(unicycle_qlearn *learner, const plant *p, int steps, float offset) {
    uint64_t seed = 7;
    const float one = 1.0f;
    float x[MAX_N] = {0};
    for (int step = 0; step < steps; step++) {
        for (size_t i = 0; step % 20 == 0 && i < p->n; i++) {
            x[i] = random_between(&seed, -1.0f, 1.0f);
        }
        float u[MAX_M];
        float next[MAX_N] = {0};
        unicycle_qlearn_act(learner, x, random_between(&seed, 0.2f, 1.0f), u);
        for (size_t i = 0; i < p->n; i++) {
            next[i] = offset;
            for (size_t j = 0; j < p->n; j++) {
                next[i] += p->a[i * p->n + j] * x[j];
            }
            for (size_t j = 0; j < p->m; j++) {
                next[i] += p->b[i * p->m + j] * u[j];
            }
        }
        assert_int_equal(unicycle_qlearn_observe(learner, x, u, &one, next), UNICYCLE_OK);
        memcpy(x, next, sizeof x);
    }
}

/* The distance from the Riccati gain, relative to its size. */
static double gain_error(const unicycle_qlearn *learner, const plant *p) {
    static float work[UNICYCLE_LQR_FLOATS(MAX_N, MAX_M)];
    float q[MAX_N * MAX_N] = {0};
    float r[MAX_M * MAX_M] = {0};
    float gain[MAX_M * MAX_N];
    for (size_t i = 0; i < p->n; i++) {
        q[i * p->n + i] = p->costs[i];
    }
    for (size_t i = 0; i < p->m; i++) {
        r[i * p->m + i] = p->costs[p->n + i];
    }
    const unicycle_lqr_problem problem = {
        {.states = p->n, .inputs = p->m, .a = p->a, .b = p->b}, q, r};
    assert_int_equal(unicycle_lqr_solve(&problem, gain, NULL, work, COUNT_OF(work)), UNICYCLE_OK);
    float error = 0.0f;
    float size = 0.0f;
    for (size_t i = 0; i < p->m * p->n; i++) {
        error = hypotf(error, learner->gain[i] - gain[i]);
        size = hypotf(size, gain[i]);
    }
    return (double)(error / size);
}

static void assert_riccati_gain(const unicycle_qlearn *learner, const plant *p) {
    assert_between(gain_error(learner, p), 0.0, 0.01);
}

static void assert_learns(const plant *p, unicycle_critic critic, int steps) {
    const unicycle_qlearn_config config = config_for(p, critic);
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, p, steps, 0.0f);
    assert_riccati_gain(&learner, p);
}

static void both_critics_find_the_golden_ratio_gain_of_an_integrator(void **state) {
    (void)state;
    const plant integrator = {.n = 1, .m = 1, .a = {1.0f}, .b = {1.0f}, .costs = {1.0f, 1.0f}};
    for (int critic = 0; critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE; critic++) {
        unicycle_qlearn_config config = unicycle_qlearn_config_default();
        config.critic = (unicycle_critic)critic;
        unicycle_qlearn learner = learner_for(&config);
        train(&learner, &integrator, 300, 0.0f);
        assert_near(learner.gain[0], (sqrt(5.0) - 1.0) / 2.0, 1e-4);
    }
}

static void a_discount_gives_the_gain_of_the_damped_plant(void **state) {
    (void)state;
    plant damped = pendulum; /* gamma acts as sqrt(gamma) on A and B */
    for (size_t i = 0; i < 9; i++) {
        damped.a[i] *= 0.9f;
        damped.b[i] *= 0.9f;
    }
    for (int critic = 0; critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE; critic++) {
        unicycle_qlearn_config config = config_for(&pendulum, (unicycle_critic)critic);
        config.discount = 0.81f;
        unicycle_qlearn learner = learner_for(&config);
        train(&learner, &pendulum, 3000, 0.0f);
        assert_riccati_gain(&learner, &damped);
    }
}

static void both_critics_stabilise_a_pendulum_from_a_zero_gain(void **state) {
    (void)state;
    assert_learns(&pendulum, UNICYCLE_CRITIC_TRANSITION, 500);
    assert_learns(&pendulum, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE, 6000);
}

static void both_critics_learn_ten_unstable_states_and_two_inputs(void **state) {
    (void)state;
    const plant p = random_plant(10, 2, 1.15f, 1);
    assert_learns(&p, UNICYCLE_CRITIC_TRANSITION, 300);
    assert_learns(&p, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE, 5000);
}

static void both_critics_learn_twelve_states_and_four_inputs(void **state) {
    (void)state;
    const plant p = random_plant(12, 4, 1.1f, 2);
    assert_learns(&p, UNICYCLE_CRITIC_TRANSITION, 300);
    assert_learns(&p, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE, 4000);
}

static void policy_iteration_needs_few_updates_from_a_stable_gain(void **state) {
    (void)state;
    const plant p = random_plant(10, 2, 0.95f, 3);
    unicycle_qlearn_config config = config_for(&p, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE);
    config.value_iteration = false;
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, &p, 1200, 0.0f);
    assert_in_range(learner.policy_updates, 3, 7);
    assert_riccati_gain(&learner, &p);
}

static void policy_iteration_refuses_the_kernel_of_an_unstable_gain(void **state) {
    (void)state;
    unicycle_qlearn_config config = config_for(&pendulum, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE);
    config.value_iteration = false;
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, &pendulum, 300, 0.0f);
    assert_int_equal(unicycle_qlearn_improve(&learner), UNICYCLE_ERROR_SINGULAR);
    assert_int_equal(learner.policy_updates, 0);
    assert_near(learner.gain[0], 0.0, 0.0);
}

static void smoothing_and_a_known_disturbance_leave_the_gain_exact(void **state) {
    (void)state;
    unicycle_qlearn_config config = config_for(&pendulum, UNICYCLE_CRITIC_TRANSITION);
    config.smoothing_steps = 4.0f;
    config.extras = 1;
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, &pendulum, 500, 0.1f);
    assert_riccati_gain(&learner, &pendulum);
    assert_near(learner.fit.weights[4], 0.1, 1e-3);
}

static void smoothing_and_a_known_disturbance_leave_the_model_free_gain_exact(void **state) {
    (void)state;
    unicycle_qlearn_config config = config_for(&pendulum, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE);
    config.smoothing_steps = 4.0f;
    config.extras = 1;
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, &pendulum, 1000, 0.1f);
    assert_riccati_gain(&learner, &pendulum);
}

/* The pendulum is seen through noise, and stood up again when it has fallen. */
static double error_with_noisy_sensors(unicycle_critic critic, float smoothing_steps) {
    unicycle_qlearn_config config = config_for(&pendulum, critic);
    config.smoothing_steps = smoothing_steps;
    config.probe_hold_steps = 4;
    unicycle_qlearn learner = learner_for(&config);
    uint64_t seed = 11;
    float x[3] = {0};
    float seen[3] = {0};
    for (int step = 0; step < 10000; step++) {
        float u;
        float next[3];
        float next_seen[3];
        unicycle_qlearn_act(&learner, seen, 0.3f, &u);
        for (size_t i = 0; i < 3; i++) {
            const float *row = pendulum.a + 3 * i;
            next[i] = row[0] * x[0] + row[1] * x[1] + row[2] * x[2] + pendulum.b[i] * u;
            next_seen[i] = next[i] + random_between(&seed, -0.05f, 0.05f);
        }
        assert_int_equal(unicycle_qlearn_observe(&learner, seen, &u, NULL, next_seen), UNICYCLE_OK);
        for (size_t i = 0; i < 3; i++) {
            x[i] = fabsf(next[0]) > 5.0f ? 0.0f : next[i];
            seen[i] = x[i] + next_seen[i] - next[i];
        }
    }
    return gain_error(&learner, &pendulum);
}

static void smoothing_takes_the_bias_of_noisy_sensors_out_of_both_critics(void **state) {
    (void)state;
    for (int critic = 0; critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE; critic++) {
        const double raw = error_with_noisy_sensors((unicycle_critic)critic, 0.0f);
        const double smoothed = error_with_noisy_sensors((unicycle_critic)critic, 3.0f);
        print_message("the gain is %.3f off, and %.3f with the low-pass\n", raw, smoothed);
        assert_between(smoothed, 0.0, 0.05);
        assert_true(raw > 2.0 * smoothed);
    }
}

/* x+ = +-(x + u), with a random sign. The best linear model is x+ = 0, which gives no gain at all,
 * but the costs are those of an integrator. */
static void the_model_free_critic_learns_a_plant_that_has_no_transition_matrix(void **state) {
    (void)state;
    for (int critic = 0; critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE; critic++) {
        unicycle_qlearn_config config = unicycle_qlearn_config_default();
        config.critic = (unicycle_critic)critic;
        unicycle_qlearn learner = learner_for(&config);
        uint64_t seed = 5;
        for (int step = 0; step < 2000; step++) {
            const float x = random_between(&seed, -1.0f, 1.0f);
            float u;
            unicycle_qlearn_act(&learner, &x, 0.5f, &u);
            const float next = copysignf(1.0f, random_between(&seed, -1.0f, 1.0f)) * (x + u);
            assert_int_equal(unicycle_qlearn_observe(&learner, &x, &u, NULL, &next), UNICYCLE_OK);
        }
        assert_int_equal(unicycle_qlearn_improve(&learner), UNICYCLE_OK);
        if (critic == UNICYCLE_CRITIC_TRANSITION) {
            assert_near(learner.gain[0], 0.0, 0.05);
        } else {
            assert_near(learner.gain[0], (sqrt(5.0) - 1.0) / 2.0, 1e-3);
        }
    }
}

static void the_actor_waits_until_the_critic_has_settled(void **state) {
    (void)state;
    unicycle_qlearn_config config = config_for(&pendulum, UNICYCLE_CRITIC_TRANSITION);
    config.settle_steps = 400;
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, &pendulum, 400, 0.0f);
    assert_int_equal(learner.policy_updates, 0);
    assert_int_equal(learner.steps_since_update, 400);
    train(&learner, &pendulum, 200, 0.0f);
    assert_int_equal(learner.policy_updates, 1);
}

static void a_plant_that_no_gain_can_move_leaves_everything_finite(void **state) {
    (void)state;
    const plant dead = {.n = 1, .m = 1, .a = {1.2f}, .costs = {1.0f, 1.0f}};
    const unicycle_qlearn_config config = config_for(&dead, UNICYCLE_CRITIC_TRANSITION);
    unicycle_qlearn learner = learner_for(&config);
    train(&learner, &dead, 2000, 0.0f);
    assert_true(isfinite(learner.gain[0]) && isfinite(learner.kernel[0]));
}

static void a_sample_with_nan_changes_nothing(void **state) {
    (void)state;
    for (int critic = 0; critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE; critic++) {
        unicycle_qlearn_config config = config_for(&pendulum, (unicycle_critic)critic);
        config.smoothing_steps = 1.0f;
        unicycle_qlearn learner = learner_for(&config);
        const float good[3] = {0.1f, 0.2f, 0.3f};
        const float bad[3] = {0.1f, NAN, 0.3f};
        assert_int_equal(unicycle_qlearn_observe(&learner, good, good, NULL, bad),
                         UNICYCLE_ERROR_NOT_FINITE);
        assert_int_equal(learner.steps_since_update, 0);
        train(&learner, &pendulum, 8000, 0.0f);
        assert_riccati_gain(&learner, &pendulum);
    }
}

static void the_probe_is_held_balanced_and_set_by_its_seed(void **state) {
    (void)state;
    float signals[3][1000];
    for (uint32_t run = 0; run < 3; run++) {
        unicycle_qlearn_config config = unicycle_qlearn_config_default();
        config.probe_hold_steps = 4;
        config.seed = run / 2;
        unicycle_qlearn learner = learner_for(&config);
        float sum = 0.0f;
        for (size_t i = 0; i < 1000; i++) {
            unicycle_qlearn_act(&learner, &(float){0.0f}, 0.25f, &signals[run][i]);
            assert_near(fabsf(signals[run][i]), 0.25, 0.0);
            assert_near(signals[run][i], signals[run][i - i % 4], 0.0);
            sum += signals[run][i];
        }
        assert_near(sum, 0.0, 3.0 * sqrt(250.0)); /* three standard deviations */
    }
    assert_memory_equal(signals[0], signals[1], sizeof signals[0]);
    assert_memory_not_equal(signals[0], signals[2], sizeof signals[0]);
}

static void a_bad_config_or_too_little_storage_is_refused(void **state) {
    (void)state;
    unicycle_qlearn learner;
    unicycle_qlearn_config configs[7];
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        configs[i] = unicycle_qlearn_config_default();
    }
    configs[0].states = 0;
    configs[1].inputs = UNICYCLE_QLEARN_MAX_SIZE;
    configs[2].costs = (const float[]){1.0f, 0.0f};
    configs[3].discount = 1.1f;
    configs[4].forgetting = NAN;
    configs[5].smoothing_steps = -1.0f;
    configs[6].probe_hold_steps = 0;
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        assert_int_equal(unicycle_qlearn_init(&learner, &configs[i], storage, FLOATS),
                         UNICYCLE_ERROR_ARGUMENT);
    }
    const unicycle_qlearn_config good = unicycle_qlearn_config_default();
    const size_t needed = UNICYCLE_QLEARN_FLOATS(1, 1, 0, UNICYCLE_CRITIC_TRANSITION);
    assert_int_equal(unicycle_qlearn_init(&learner, &good, storage, needed - 1),
                     UNICYCLE_ERROR_MEMORY);
}

static void a_learner_stays_inside_the_storage_that_it_asks_for(void **state) {
    (void)state;
    const plant p = random_plant(5, 2, 0.9f, 4);
    for (int critic = 0; critic <= UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE; critic++) {
        const unicycle_qlearn_config config = config_for(&p, (unicycle_critic)critic);
        const size_t needed = (size_t)UNICYCLE_QLEARN_FLOATS(5, 2, 0, critic);
        storage[needed] = 42.0f;
        unicycle_qlearn learner;
        assert_int_equal(unicycle_qlearn_init(&learner, &config, storage, needed), UNICYCLE_OK);
        train(&learner, &p, 200, 0.0f);
        assert_true(learner.policy_updates > 0);
        assert_near(storage[needed], 42.0, 0.0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_critics_find_the_golden_ratio_gain_of_an_integrator),
        cmocka_unit_test(a_discount_gives_the_gain_of_the_damped_plant),
        cmocka_unit_test(both_critics_stabilise_a_pendulum_from_a_zero_gain),
        cmocka_unit_test(both_critics_learn_ten_unstable_states_and_two_inputs),
        cmocka_unit_test(both_critics_learn_twelve_states_and_four_inputs),
        cmocka_unit_test(policy_iteration_needs_few_updates_from_a_stable_gain),
        cmocka_unit_test(policy_iteration_refuses_the_kernel_of_an_unstable_gain),
        cmocka_unit_test(smoothing_and_a_known_disturbance_leave_the_gain_exact),
        cmocka_unit_test(smoothing_and_a_known_disturbance_leave_the_model_free_gain_exact),
        cmocka_unit_test(smoothing_takes_the_bias_of_noisy_sensors_out_of_both_critics),
        cmocka_unit_test(the_model_free_critic_learns_a_plant_that_has_no_transition_matrix),
        cmocka_unit_test(the_actor_waits_until_the_critic_has_settled),
        cmocka_unit_test(a_plant_that_no_gain_can_move_leaves_everything_finite),
        cmocka_unit_test(a_sample_with_nan_changes_nothing),
        cmocka_unit_test(the_probe_is_held_balanced_and_set_by_its_seed),
        cmocka_unit_test(a_bad_config_or_too_little_storage_is_refused),
        cmocka_unit_test(a_learner_stays_inside_the_storage_that_it_asks_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
