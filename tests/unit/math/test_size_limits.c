/* Null, and sizes and indices past the end, in the modules that work over the caller's storage. */
#include "check.h"

#include <unicycle/unicycle.h>

#define assert_refused(call) assert_int_equal(call, UNICYCLE_ERROR_ARGUMENT)
#define assert_no_room(call) assert_int_equal(call, UNICYCLE_ERROR_MEMORY)

enum {
    FLOATS = 200
};

static float storage[FLOATS];
static const float one[3] = {1.0f};

static void a_variance_past_the_end_is_zero(void **state) {
    (void)state;
    for (size_t i = 0; i < FLOATS; i++) {
        storage[i] = 7.0f;
    }
    unicycle_rls_config config = unicycle_rls_config_default();
    config.parameters = 3;
    unicycle_rls rls;
    assert_int_equal(unicycle_rls_init(&rls, &config, storage, FLOATS), UNICYCLE_OK);
    assert_near(unicycle_rls_variance(&rls, 2), 1.0f / config.delta, 0.0);
    for (size_t parameter = 3; parameter < 16; parameter++) {
        assert_near(unicycle_rls_variance(&rls, parameter), 0.0, 0.0);
    }
    assert_near(unicycle_rls_variance(&rls, SIZE_MAX), 0.0, 0.0);
}

/* Where size_t has 16 bits, the floats that a large size needs would wrap round to a few. */
static void the_largest_sizes_are_counted_without_overflow(void **state) {
    (void)state;
    const uint32_t rls_size = UNICYCLE_RLS_MAX_SIZE;
    const uint32_t linear_size = UNICYCLE_LINEAR_MAX_SIZE;
    const uint32_t states = UNICYCLE_QLEARN_MAX_SIZE - 1;
    assert_in_range(UNICYCLE_RLS_FLOATS(rls_size, rls_size), 1, SIZE_MAX / 2);
    assert_in_range(UNICYCLE_LINEAR_FLOATS(linear_size, linear_size), 1, SIZE_MAX / 2);
    assert_in_range(UNICYCLE_LQR_FLOATS(linear_size, linear_size), 1, SIZE_MAX / 2);
    assert_in_range(UNICYCLE_QLEARN_FLOATS(states, 1, 0, UNICYCLE_CRITIC_TRANSITION), 1,
                    SIZE_MAX / 2);
}

static void setting_up_refuses_null(void **state) {
    (void)state;
    const unicycle_rls_config rls_config = unicycle_rls_config_default();
    unicycle_rls rls;
    assert_refused(unicycle_rls_init(NULL, &rls_config, storage, FLOATS));
    assert_refused(unicycle_rls_init(&rls, NULL, storage, FLOATS));
    assert_no_room(unicycle_rls_init(&rls, &rls_config, NULL, FLOATS));

    const unicycle_qlearn_config qlearn_config = unicycle_qlearn_config_default();
    unicycle_qlearn qlearn;
    assert_refused(unicycle_qlearn_init(NULL, &qlearn_config, storage, FLOATS));
    assert_refused(unicycle_qlearn_init(&qlearn, NULL, storage, FLOATS));
    assert_no_room(unicycle_qlearn_init(&qlearn, &qlearn_config, NULL, FLOATS));

    unicycle_fusion fusion;
    assert_refused(unicycle_fusion_init(NULL, storage, FLOATS, one, 1, 0.0f));
    assert_refused(unicycle_fusion_init(&fusion, storage, FLOATS, NULL, 1, 0.0f));
    assert_no_room(unicycle_fusion_init(&fusion, NULL, FLOATS, one, 1, 0.0f));

    const unicycle_tilt_config tilt_config = unicycle_tilt_config_default();
    unicycle_tilt tilt;
    assert_refused(unicycle_tilt_init(NULL, &tilt_config));
    assert_refused(unicycle_tilt_init(&tilt, NULL));
    assert_refused(unicycle_tilt_configure(NULL, &tilt_config));
    assert_refused(unicycle_tilt_set_bias(NULL, one));
    assert_refused(unicycle_tilt_set_bias(&tilt, NULL));
    assert_refused(unicycle_complementary_init(NULL, 0.1f, 0.1f));
}

static void solving_refuses_null(void **state) {
    (void)state;
    const unicycle_linear system = {1, 1, one, one};
    const unicycle_linear no_input = {1, 1, one, NULL};
    float out[4];
    unicycle_pole pole;
    size_t rank = 0;
    assert_refused(unicycle_linear_discretise(NULL, 1.0f, out, out + 1, storage, FLOATS));
    assert_refused(unicycle_linear_discretise(&no_input, 1.0f, out, out + 1, storage, FLOATS));
    assert_refused(unicycle_linear_discretise(&system, 1.0f, out, NULL, storage, FLOATS));
    assert_refused(unicycle_linear_poles(&system, NULL, storage, FLOATS));
    assert_no_room(unicycle_linear_poles(&system, &pole, NULL, FLOATS));
    assert_refused(unicycle_linear_transfer(&system, 0, NULL, out, out + 2, storage, FLOATS));
    assert_refused(unicycle_linear_transfer(&system, 0, one, out, NULL, storage, FLOATS));
    assert_refused(unicycle_linear_controllability_rank(NULL, &rank, storage, FLOATS));
    assert_refused(unicycle_linear_controllability_rank(&system, NULL, storage, FLOATS));

    const unicycle_lqr_problem problem = {system, one, one};
    const unicycle_lqr_problem no_cost = {system, one, NULL};
    assert_refused(unicycle_lqr_solve(NULL, out, NULL, storage, FLOATS));
    assert_refused(unicycle_lqr_solve(&no_cost, out, NULL, storage, FLOATS));
    assert_refused(unicycle_lqr_solve(&problem, NULL, NULL, storage, FLOATS));
    assert_no_room(unicycle_lqr_solve(&problem, out, NULL, NULL, FLOATS));
    assert_int_equal(unicycle_lqr_solve(&problem, out, NULL, storage, FLOATS), UNICYCLE_OK);
    assert_near(out[0], 0.618034, 1e-5); /* the golden ratio less 1 */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_variance_past_the_end_is_zero),
        cmocka_unit_test(the_largest_sizes_are_counted_without_overflow),
        cmocka_unit_test(setting_up_refuses_null),
        cmocka_unit_test(solving_refuses_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
