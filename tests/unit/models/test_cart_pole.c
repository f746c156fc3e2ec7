#include "check.h"

#include <math.h>
#include <unicycle/cart_pole.h>
#include <unicycle/linear.h>

enum {
    STATES = UNICYCLE_CART_POLE_STATES,
    FLOATS = UNICYCLE_LINEAR_FLOATS(STATES, 1)
};

static const unicycle_cart_pole plant = {1.3f, 0.4f, 0.7f, 0.25f};

static double momentum_of(const float *x) {
    return (1.3 + 0.4) * x[1] + 0.4 * 0.7 * x[3] * cos((double)x[2]);
}

static double energy_of(const float *x) {
    const double along = x[1] + 0.7 * x[3] * cos((double)x[2]);
    const double up = 0.7 * x[3] * sin((double)x[2]);
    return 0.5 * 1.3 * x[1] * x[1] + 0.5 * 0.4 * (along * along + up * up) +
           0.4 * GRAVITY_MPS2 * 0.7 * cos((double)x[2]);
}

static void without_friction_a_full_swing_gains_only_the_work_done(void **state) {
    (void)state;
    unicycle_cart_pole smooth = plant;
    smooth.friction_n_per_mps = 0;
    float x[STATES] = {0, 0.1f, 1, 0};
    const double energy = energy_of(x);
    for (int i = 0; i < 300; i++) {
        assert_int_equal(unicycle_cart_pole_step(&smooth, 0.5f, 0.01f, x), UNICYCLE_OK);
        assert_near(energy_of(x), energy + 0.5 * x[0], 1e-4);
    }
}

static void friction_takes_momentum_in_proportion_to_distance(void **state) {
    (void)state;
    float x[STATES] = {0, 2, 1, 0};
    const double momentum = momentum_of(x);
    for (int i = 0; i < 300; i++) {
        unicycle_cart_pole_step(&plant, 0, 0.01f, x);
        assert_near(momentum_of(x), momentum - 0.25 * x[0], 1e-4);
    }
}

static void the_linear_form_is_the_slope_of_the_nonlinear_one(void **state) {
    (void)state;
    float a[STATES * STATES];
    float b[STATES];
    float work[FLOATS];
    const unicycle_linear system = {STATES, 1, a, b};
    assert_int_equal(unicycle_cart_pole_linearise(&plant, a, b), UNICYCLE_OK);
    assert_int_equal(unicycle_linear_discretise(&system, 0.02f, a, b, work, FLOATS), UNICYCLE_OK);
    for (size_t j = 0; j <= STATES; j++) {
        float nudged[STATES + 1] = {0}; /* the state, then the force */
        nudged[j] = 1e-4f;
        unicycle_cart_pole_step(&plant, nudged[STATES], 0.02f, nudged);
        for (size_t i = 0; i < STATES; i++) {
            assert_near(nudged[i] / 1e-4f, j < STATES ? a[i * STATES + j] : b[i], 1e-6);
        }
    }
}

static void the_closed_form_transfer_functions_match_the_state_space_form(void **state) {
    (void)state;
    float a[STATES * STATES];
    float b[STATES];
    float work[FLOATS];
    const unicycle_linear system = {STATES, 1, a, b};
    const float outputs[2][STATES] = {{[UNICYCLE_CART_POSITION] = 1}, {[UNICYCLE_POLE_ANGLE] = 1}};
    unicycle_cart_pole_transfer closed;
    unicycle_cart_pole_transfer converted = {0};
    assert_int_equal(unicycle_cart_pole_transfer_functions(&plant, &closed), UNICYCLE_OK);
    unicycle_cart_pole_linearise(&plant, a, b);
    assert_int_equal(unicycle_linear_transfer(&system, 0, outputs[0], converted.position,
                                              converted.denominator, work, FLOATS),
                     UNICYCLE_OK);
    assert_int_equal(unicycle_linear_transfer(&system, 0, outputs[1], converted.angle,
                                              converted.denominator, work, FLOATS),
                     UNICYCLE_OK);
    for (size_t i = 0; i <= STATES; i++) {
        assert_near(converted.position[i], closed.position[i], 2e-5);
        assert_near(converted.angle[i], closed.angle[i], 2e-5);
        assert_near(converted.denominator[i], closed.denominator[i], 2e-5);
    }
    size_t rank = 0;
    unicycle_linear_controllability_rank(&system, &rank, work, FLOATS);
    assert_int_equal(rank, STATES);
}

static void impossible_plants_and_forces_leave_the_state_alone(void **state) {
    (void)state;
    unicycle_cart_pole bad = unicycle_cart_pole_default();
    bad.pole_length_m = 0;
    float x[STATES] = {1};
    float a[STATES * STATES];
    unicycle_cart_pole_transfer transfer;
    assert_int_equal(unicycle_cart_pole_step(&bad, 0, 0.01f, x), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_cart_pole_step(&plant, 0, -1, x), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_cart_pole_step(&plant, NAN, 0.01f, x), UNICYCLE_ERROR_NOT_FINITE);
    assert_int_equal(unicycle_cart_pole_linearise(&bad, a, x), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_cart_pole_transfer_functions(&bad, &transfer),
                     UNICYCLE_ERROR_ARGUMENT);
    assert_near(x[0], 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_friction_a_full_swing_gains_only_the_work_done),
        cmocka_unit_test(friction_takes_momentum_in_proportion_to_distance),
        cmocka_unit_test(the_linear_form_is_the_slope_of_the_nonlinear_one),
        cmocka_unit_test(the_closed_form_transfer_functions_match_the_state_space_form),
        cmocka_unit_test(impossible_plants_and_forces_leave_the_state_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
