#include "check.h"
#include "host_fixture.h"
#include "robot/design.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define OK "ok\r\n"

static const unicycle_axis_policy *policy_of(const host_fixture *bench, size_t axis) {
    return &unicycle_controller_settings(bench->controller)->policy.axes[axis];
}

static void set_stiffness(host_fixture *bench, const char *axis, double stiffness) {
    char line[64];
    snprintf(line, sizeof line, "set %s_stiffness %g", axis, stiffness);
    assert_string_equal(host_fixture_ask(bench, line), OK);
}

/* From the true model, discretised exactly, by the doubling solver, in SI units. */
static void assert_optimal(const host_fixture *bench, size_t axis, float duty_cost, double within) {
    unicycle_model model;
    unicycle_error error;
    assert_true(unicycle_robot_model(&bench->robot, axis, &model, &error));
    const float speed_cost = 4.0f / (model.no_load_speed_radps * model.no_load_speed_radps);
    const float state_cost[] = {100, 0, 0, 0, 1, 0, 0, 0, speed_cost};
    const unicycle_lqr_problem problem = {unicycle_model_system(&model), state_cost, &duty_cost};
    float work[UNICYCLE_LQR_FLOATS(3, 1)];
    float gain[3];
    assert_int_equal(unicycle_linear_discretise(&problem.system, bench->config.period_s, model.a,
                                                model.b, work, COUNT_OF(work)),
                     UNICYCLE_OK);
    assert_int_equal(unicycle_lqr_solve(&problem, gain, NULL, work, COUNT_OF(work)), UNICYCLE_OK);
    for (size_t i = 0; i < COUNT_OF(gain); i++) {
        assert_near(policy_of(bench, axis)->gain[i] / gain[i], 1.0, within);
    }
}

static void a_standing_robot_gets_the_optimal_gain_of_each_cost_without_probing(void **state) {
    (void)state;
    static const char *const robots[] = {"nucleo", "wheelbot", "mini"};
    static const float stiffness_and_cost[][2] = {{1, 1}, {-2, 36}, {2, 4.0f / 9}, {0, 4}};
    for (size_t robot = 0; robot < COUNT_OF(robots); robot++) {
        host_fixture *bench = host_fixture_open(robots[robot], 1);
        assert_string_equal(host_fixture_ask(bench, "set learn 0"), OK);
        host_fixture_stand(bench);
        for (size_t i = 0; i < COUNT_OF(stiffness_and_cost); i++) {
            set_stiffness(bench, "roll", stiffness_and_cost[i][0]);
            set_stiffness(bench, "pitch", stiffness_and_cost[i][0]);
            host_fixture_run(bench, 10.0);
            assert_optimal(bench, UNICYCLE_ROLL, stiffness_and_cost[i][1], 0.05);
            assert_optimal(bench, UNICYCLE_PITCH, stiffness_and_cost[i][1], 0.05);
            assert_true(bench->state->armed);
        }
        host_fixture_close(bench);
    }
}

static double lean_after_a_push_rad(double stiffness) {
    host_fixture *bench = host_fixture_open("nucleo", 1);
    assert_string_equal(host_fixture_ask(bench, "set learn 0"), OK);
    set_stiffness(bench, "roll", stiffness);
    host_fixture_stand(bench);
    host_fixture_run(bench, 3.0);
    unicycle_world_push(bench->world, 0.2, 0.0);
    double most_rad = 0.0;
    for (int tick = 0; tick < 100; tick++) {
        host_fixture_tick(bench);
        most_rad = fmax(most_rad, unicycle_world_truth(bench->world)->angle_rad[UNICYCLE_ROLL]);
    }
    host_fixture_close(bench);
    return most_rad;
}

static void a_stiffer_robot_gives_less_to_a_push(void **state) {
    (void)state;
    assert_between(lean_after_a_push_rad(2.0) / lean_after_a_push_rad(-2.0), 0.0, 0.9);
}

static void a_lesson_learns_the_gain_of_the_cost_in_force(void **state) {
    host_fixture *bench = *state;
    set_stiffness(bench, "pitch", 2.0);
    host_fixture_stand(bench);
    assert_between(number_after(host_fixture_ask(bench, "status"), "# lesson_done "), 0.0, 0.2);
    host_fixture_run(bench, 20.0);
    assert_near(number_after(host_fixture_ask(bench, "status"), "# lesson_done "), 1.0, 0.0);
    assert_true(bench->state->progress.policy_updates > 50);
    assert_optimal(bench, UNICYCLE_PITCH, 4.0f / 9, 0.2);
    assert_optimal(bench, UNICYCLE_ROLL, 4.0f, 0.2);
}

static void a_save_before_the_plan_is_done_ends_with_the_same_gain(void **state) {
    host_fixture *bench = *state;
    const unicycle_axis_policy pitch = *policy_of(bench, UNICYCLE_PITCH);
    set_stiffness(bench, "roll", 1.0);
    assert_string_equal(host_fixture_ask(bench, "save"), OK);
    host_fixture_boot(bench);
    host_fixture_run(bench, 3.0);
    assert_optimal(bench, UNICYCLE_ROLL, 1.0f, 0.05);
    assert_memory_equal(policy_of(bench, UNICYCLE_PITCH), &pitch, sizeof pitch);
}

static void a_learner_that_keeps_to_the_usual_cost_refuses_another(void **state) {
    host_fixture *bench = *state;
    bench->config.layout = UNICYCLE_LAYOUT_PUBLISHED;
    host_fixture_boot(bench);
    assert_non_null(strstr(host_fixture_ask(bench, "set roll_stiffness 1"), "error: "));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_standing_robot_gets_the_optimal_gain_of_each_cost_without_probing),
        cmocka_unit_test(a_stiffer_robot_gives_less_to_a_push),
        host_fixture_test(a_lesson_learns_the_gain_of_the_cost_in_force),
        host_fixture_test(a_save_before_the_plan_is_done_ends_with_the_same_gain),
        host_fixture_test(a_learner_that_keeps_to_the_usual_cost_refuses_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
