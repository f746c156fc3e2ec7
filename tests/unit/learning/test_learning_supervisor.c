/* The rules for probing, for keeping a good policy, and for going back to it. */
#include "check.h"
#include "learning/learning_supervisor.h"

static const float period_s = 0.005f;
static const float calm = 0.1f;
static const float wild = 10.0f;

typedef struct supervised {
    unicycle_learning_supervisor supervisor;
    unicycle_policy policy;
} supervised;

static float *gain_of(supervised *robot) {
    return &robot->policy.axes[UNICYCLE_ROLL].gain[0];
}

static void start(supervised *robot, float gain) {
    *robot = (supervised){0};
    *gain_of(robot) = gain;
    unicycle_learning_supervisor_restart(&robot->supervisor, &robot->policy, gain != 0.0f);
    unicycle_learning_supervisor_start_episode(&robot->supervisor);
}

static void adopt(supervised *robot, float gain) {
    *gain_of(robot) = gain;
    unicycle_learning_supervisor_note_update(&robot->supervisor, UNICYCLE_BOTH_AXES);
}

/* Counts the ticks that get `advice`, while the learner keeps delivering for the set `axes`. */
static int run(supervised *robot, float seconds, float cost, unsigned axes,
               unicycle_advice advice) {
    int count = 0;
    for (int tick = 0; tick < (int)(seconds / period_s); tick++) {
        if (axes != 0 && tick % 20 == 0) {
            unicycle_learning_supervisor_note_update(&robot->supervisor, axes);
        }
        count += unicycle_learning_supervisor_step(&robot->supervisor, &robot->policy, period_s,
                                                   cost, true) == advice;
    }
    return count;
}

static unicycle_advice fall(supervised *robot) {
    const unicycle_advice advice =
        unicycle_learning_supervisor_after_fall(&robot->supervisor, &robot->policy);
    unicycle_learning_supervisor_start_episode(&robot->supervisor);
    return advice;
}

static void a_gain_that_does_worse_is_taken_back(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    adopt(&robot, 2.0f);
    assert_int_equal(run(&robot, 4.0f, calm, 0, UNICYCLE_REVERTED), 0);
    adopt(&robot, 3.0f);
    assert_int_equal(run(&robot, 1.0f, wild, 0, UNICYCLE_REVERTED), 1);
    assert_near(*gain_of(&robot), 2.0, 0.0);
}

static void a_gain_is_not_good_until_it_has_stood_its_trial(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    run(&robot, 1.4f, calm, 0, UNICYCLE_REVERTED);
    adopt(&robot, 2.0f);
    run(&robot, 0.5f, calm, 0, UNICYCLE_REVERTED);
    assert_int_equal(fall(&robot), UNICYCLE_REVERTED);
    assert_near(*gain_of(&robot), 1.0, 0.0);
}

static void without_a_good_gain_there_is_no_going_back(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 0.0f);
    adopt(&robot, 2.0f);
    assert_int_equal(run(&robot, 1.0f, wild, 0, UNICYCLE_REVERTED), 0);
    assert_int_equal(fall(&robot), UNICYCLE_CARRY_ON);
    assert_near(*gain_of(&robot), 2.0, 0.0);
}

static void the_first_calm_drops_the_data_of_falls_and_makes_the_gain_good(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 0.0f);
    assert_false(robot.supervisor.has_good);
    assert_int_equal(run(&robot, 5.0f, calm, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET), 1);
    assert_true(robot.supervisor.has_good);
}

static void a_fit_that_keeps_falling_is_forgotten_and_then_its_gain(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    assert_int_equal(fall(&robot), UNICYCLE_CARRY_ON);
    assert_int_equal(fall(&robot), UNICYCLE_CARRY_ON);
    assert_int_equal(fall(&robot), UNICYCLE_FORGET);
    fall(&robot);
    fall(&robot);
    assert_near(*gain_of(&robot), 1.0, 0.0);
    assert_int_equal(fall(&robot), UNICYCLE_FORGET);
    assert_near(*gain_of(&robot), 0.0, 0.0);
}

static void a_gain_that_keeps_the_robot_up_is_worth_keeping_even_if_it_is_not_calm(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 0.0f);
    run(&robot, 2.5f, wild, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET);
    assert_false(unicycle_learning_supervisor_is_careful(&robot.supervisor));
    run(&robot, 1.0f, wild, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET);
    assert_true(unicycle_learning_supervisor_is_careful(&robot.supervisor));
}

static void a_good_gain_under_which_no_lesson_ends_stops_being_good(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    for (int falls = 1; falls <= 3; falls++) {
        run(&robot, 4.0f, calm, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET);
        assert_int_equal(fall(&robot), falls < 3 ? UNICYCLE_REVERTED : UNICYCLE_CARRY_ON);
    }
    assert_false(robot.supervisor.has_good);
}

static void the_probe_fades_after_a_fruitful_lesson_and_a_fall_brings_it_back(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    run(&robot, 9.5f, calm, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 1.0 - calm, 1e-4);
    run(&robot, 1.0f, calm, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.5 * (1.0 - calm), 0.05);
    run(&robot, 5.0f, calm, 0, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.0, 0.0);
    fall(&robot);
    run(&robot, 1.0f, 0.0f, 0, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 1.0, 0.01);
}

static void an_axis_that_learns_nothing_gets_fresh_fits_and_then_the_probe_ends(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    assert_int_equal(run(&robot, 14.0f, calm, 1U << UNICYCLE_ROLL, UNICYCLE_FORGET), 3);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 1.0 - calm, 1e-4);
    run(&robot, 5.0f, calm, 1U << UNICYCLE_ROLL, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.0, 0.0);
}

static void the_probe_takes_only_the_room_that_balancing_leaves(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.1, 1e-6);
    run(&robot, 1.4f, 0.6f, 0, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.4, 0.01);
    run(&robot, 1.0f, wild, 0, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.1, 1e-6);

    start(&robot, 0.0f); /* with nothing to lose */
    run(&robot, 1.0f, wild, 0, UNICYCLE_FORGET);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 1.0, 0.0);
}

static void being_held_after_a_lesson_does_not_bring_the_probe_back(void **state) {
    (void)state;
    supervised robot;
    start(&robot, 1.0f);
    run(&robot, 11.0f, calm, UNICYCLE_BOTH_AXES, UNICYCLE_FORGET);
    run(&robot, 5.0f, calm, 0, UNICYCLE_FORGET);
    unicycle_learning_supervisor_after_hold(&robot.supervisor, &robot.policy);
    assert_near(unicycle_learning_supervisor_probe(&robot.supervisor), 0.0, 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gain_that_does_worse_is_taken_back),
        cmocka_unit_test(a_gain_is_not_good_until_it_has_stood_its_trial),
        cmocka_unit_test(without_a_good_gain_there_is_no_going_back),
        cmocka_unit_test(the_first_calm_drops_the_data_of_falls_and_makes_the_gain_good),
        cmocka_unit_test(a_fit_that_keeps_falling_is_forgotten_and_then_its_gain),
        cmocka_unit_test(a_gain_that_keeps_the_robot_up_is_worth_keeping_even_if_it_is_not_calm),
        cmocka_unit_test(a_good_gain_under_which_no_lesson_ends_stops_being_good),
        cmocka_unit_test(the_probe_fades_after_a_fruitful_lesson_and_a_fall_brings_it_back),
        cmocka_unit_test(an_axis_that_learns_nothing_gets_fresh_fits_and_then_the_probe_ends),
        cmocka_unit_test(the_probe_takes_only_the_room_that_balancing_leaves),
        cmocka_unit_test(being_held_after_a_lesson_does_not_bring_the_probe_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
