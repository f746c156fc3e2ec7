#include "check.h"

#include <math.h>
#include <unicycle/model.h>

/* k_t and k_e differ, so that mixing them up shows. */
#define MOTOR                                                                                      \
    { 0.15f, 0.25f, 3, 12, 0.03f, false }

static const unicycle_rolling_plant rolling = {1.1f, 0.06f, 0.012f, 0.2f, 0.07f, 5e-4f, MOTOR};
static const unicycle_reaction_plant reaction = {1.3f, 0.12f, 0.03f, 1.2e-3f, 0.4f, MOTOR};

/* An arbitrary state and duty, and the motor's torque there. */
static const double point[] = {0.1, -0.7, 9, 0.4};
static const double torque = 0.15 * (0.4 * 12 - 0.25 * 9) / 3;

static double slope_of(const unicycle_model *model, size_t row) {
    const float *a = &model->a[3 * row];
    return a[0] * point[0] + a[1] * point[1] + a[2] * point[2] + model->b[row] * point[3];
}

static unicycle_model reaction_model(const unicycle_reaction_plant *plant) {
    unicycle_model model;
    assert_int_equal(unicycle_model_reaction(plant, &model), UNICYCLE_OK);
    return model;
}

static float lean_of(const unicycle_model *model, float duty_limit) {
    float lean_rad = NAN;
    assert_int_equal(unicycle_model_recoverable_lean(model, duty_limit, &lean_rad), UNICYCLE_OK);
    return lean_rad;
}

static void the_rolling_model_obeys_its_equations_of_motion(void **state) {
    (void)state;
    unicycle_model model;
    assert_int_equal(unicycle_model_rolling(&rolling, &model), UNICYCLE_OK);
    const double pitching = slope_of(&model, 1);
    const double forward = 0.07 * (slope_of(&model, 2) + pitching);
    assert_near(slope_of(&model, 0), point[1], 0);
    assert_near((0.2 + 1.1 + 5e-4 / 0.07 / 0.07) * 0.07 * forward + 1.1 * 0.07 * 0.06 * pitching,
                torque, 1e-6);
    assert_near(1.1 * 0.06 * (forward - GRAVITY_MPS2 * point[0]) +
                    (0.012 + 1.1 * 0.06 * 0.06) * pitching,
                -torque, 1e-6);
}

static void the_reaction_model_obeys_its_equations_of_motion(void **state) {
    (void)state;
    const unicycle_model model = reaction_model(&reaction);
    assert_near(0.03 * slope_of(&model, 1), (1.3 * GRAVITY_MPS2 * 0.12 - 0.4) * point[0] - torque,
                1e-6);
    assert_near(1.2e-3 * (slope_of(&model, 1) + slope_of(&model, 2)), torque, 1e-6);
    assert_near(model.no_load_speed_radps, 48, 1e-5);
    assert_near(model.friction_duty, 0.03 / 0.6, 1e-7);
}

static void a_motor_is_defined_by_its_ratings(void **state) {
    (void)state;
    unicycle_reaction_plant rated = reaction;
    rated.motor = unicycle_motor_from_ratings(0.6f, 48, 0.03f);
    const unicycle_model expected = reaction_model(&reaction);
    const unicycle_model model = reaction_model(&rated);
    assert_near(slope_of(&model, 2), slope_of(&expected, 2), 1e-4);
    assert_near(model.friction_duty, expected.friction_duty, 1e-7);
}

/* From a lean, with duty = -K x held for 2 ms at a time, by Euler steps in double. */
static double cost_of(const unicycle_model *model, const float *gain) {
    double x[3] = {0.05, 0, 0};
    double cost = 0;
    for (int tick = 0; tick < 2500; tick++) {
        const double duty = -(gain[0] * x[0] + gain[1] * x[1] + gain[2] * x[2]);
        cost += x[0] * x[0] / 0.01 + x[1] * x[1] + x[2] * x[2] / (24 * 24) + 4 * duty * duty;
        for (int step = 0; step < 10; step++) {
            const double before[3] = {x[0], x[1], x[2]};
            for (size_t i = 0; i < 9; i++) {
                x[i / 3] += 2e-4 * (model->a[i] * before[i % 3] + model->b[i / 3] * duty / 3);
            }
        }
    }
    return cost;
}

static void changing_any_designed_gain_raises_the_cost(void **state) {
    (void)state;
    const unicycle_model model = reaction_model(&reaction);
    unicycle_axis_policy policy;
    assert_int_equal(unicycle_model_policy(&model, 0.002f, &policy), UNICYCLE_OK);
    const double best = cost_of(&model, policy.gain);
    for (size_t i = 0; i < 6; i++) {
        unicycle_axis_policy changed = policy;
        changed.gain[i / 2] *= i % 2 ? 1.02f : 0.98f;
        assert_true(cost_of(&model, changed.gain) > best);
    }
    assert_near(policy.dynamics[0][0], model.a[3], 0);
    assert_near(policy.dynamics[1][2], model.a[8], 0);
    assert_near(policy.dynamics[1][3], model.b[2], 0);
    assert_near(policy.friction_duty, 0.05, 1e-7);
}

static void without_back_emf_the_lean_is_where_gravity_matches_the_motor(void **state) {
    (void)state;
    unicycle_reaction_plant plant = reaction;
    plant.motor.back_emf_v_per_radps = 1e-7f;
    const unicycle_model model = reaction_model(&plant);
    const double nm_per_rad = 1.3 * GRAVITY_MPS2 * 0.12 - 0.4;
    assert_near(lean_of(&model, 1), (0.6 - 0.03) / nm_per_rad, 1e-5);
    assert_near(lean_of(&model, 0.5f), (0.3 - 0.03) / nm_per_rad, 1e-5);
    assert_near(lean_of(&model, 0.04f), 0, 0);
}

static void a_stiff_belt_stands_by_itself(void **state) {
    (void)state;
    unicycle_reaction_plant plant = reaction;
    plant.belt_stiffness_nm_per_rad = 2;
    const unicycle_model model = reaction_model(&plant);
    assert_true(isinf(lean_of(&model, 1)));
}

static void impossible_plants_are_refused(void **state) {
    (void)state;
    unicycle_model model = reaction_model(&reaction);
    unicycle_rolling_plant flat = rolling;
    flat.wheel_radius_m = 0;
    assert_int_equal(unicycle_model_rolling(&flat, &model), UNICYCLE_ERROR_ARGUMENT);
    unicycle_reaction_plant bad[] = {reaction, reaction, reaction};
    bad[0].height_m = NAN;
    bad[1].wheel_inertia_kgm2 = -1;
    bad[2].motor.resistance_ohm = 0;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(unicycle_model_reaction(&bad[i], &model), UNICYCLE_ERROR_ARGUMENT);
    }
    float lean_rad = 0;
    assert_int_equal(unicycle_model_recoverable_lean(&model, 2, &lean_rad),
                     UNICYCLE_ERROR_ARGUMENT);
}

static void a_dead_motor_keeps_the_old_policy(void **state) {
    (void)state;
    unicycle_model model = reaction_model(&reaction);
    model.b[1] = model.b[2] = 0;
    unicycle_axis_policy policy = {.gain = {7}};
    assert_int_equal(unicycle_model_policy(&model, 0.005f, &policy), UNICYCLE_ERROR_NO_CONVERGENCE);
    assert_near(policy.gain[0], 7, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rolling_model_obeys_its_equations_of_motion),
        cmocka_unit_test(the_reaction_model_obeys_its_equations_of_motion),
        cmocka_unit_test(a_motor_is_defined_by_its_ratings),
        cmocka_unit_test(changing_any_designed_gain_raises_the_cost),
        cmocka_unit_test(without_back_emf_the_lean_is_where_gravity_matches_the_motor),
        cmocka_unit_test(a_stiff_belt_stands_by_itself),
        cmocka_unit_test(impossible_plants_are_refused),
        cmocka_unit_test(a_dead_motor_keeps_the_old_policy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
