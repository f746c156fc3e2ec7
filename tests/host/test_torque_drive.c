/* `drive = torque` in the simulator, the design and the controller. */
#include "host_fixture.h"
#include "robot/assess.h"
#include "worlds.h"

#include <math.h>

static void the_torque_is_the_same_at_any_speed_up_to_the_top(void **unused) {
    (void)unused;
    unicycle_robot robot = clamped_robot();
    robot.wheels[UNICYCLE_REACTION].drive = UNICYCLE_DRIVE_TORQUE;
    const double radps2 = 0.4 * 0.5 / 1e-3; /* duty, stall torque and inertia */
    for (mover moved_by = HAND; moved_by < mover_count(); moved_by++) {
        trial t = trial_on(&robot, moved_by);
        const double *speed_radps = &t.truth->wheel_speed_radps[UNICYCLE_REACTION];
        trial_drive(&t, 0.4, 0.0);
        trial_run(&t, 0.19);
        assert_near(*speed_radps, 0.19 * radps2, 0.05);
        trial_run(&t, 0.3);
        assert_near(*speed_radps, 40.0, 0.05);
        trial_drive(&t, -0.4, 0.0);
        trial_run(&t, 0.1);
        assert_near(*speed_radps, 40.0 - 0.1 * radps2, 0.05);
        trial_end(&t);
    }
}

/* Whether full torque, until the flywheel has its top speed, turns the fall round. */
static bool full_torque_rights(const unicycle_robot *robot, double roll_rad) {
    trial t = trial_start(robot, UNICYCLE_PHYSICS_BUILTIN, 1);
    trial_let_go_at(&t, roll_rad, 0.0);
    trial_drive(&t, 1.0, 0.0);
    while (t.truth->angle_rad[UNICYCLE_ROLL] > 0.0 && t.truth->angle_rad[UNICYCLE_ROLL] < 0.5) {
        trial_run(&t, 0.01);
    }
    const bool righted = t.truth->angle_rad[UNICYCLE_ROLL] <= 0.0;
    trial_end(&t);
    return righted;
}

static void the_top_speed_bounds_the_recoverable_lean(void **unused) {
    (void)unused;
    unicycle_robot robot = torque_driven_robot(MINI);
    remove_friction(&robot);
    robot.wheels[UNICYCLE_REACTION].no_load_speed_radps = 60.0;
    unicycle_assessment assessment;
    unicycle_error error;
    assert_true(unicycle_robot_assess(&robot, &assessment, &error));
    const double lean_rad = assessment.axes[UNICYCLE_ROLL].lean_rad;
    assert_true(full_torque_rights(&robot, 0.93 * lean_rad));
    assert_false(full_torque_rights(&robot, 1.07 * lean_rad));
}

static void the_learner_finds_no_back_emf_and_ends_its_lesson(void **unused) {
    (void)unused;
    const unicycle_robot robot = torque_driven_robot(WHEELBOT);
    host_fixture *bench = host_fixture_open_robot(&robot, 1);
    host_fixture_stand(bench);
    host_fixture_run(bench, 20.0);
    assert_true(bench->state->armed);
    assert_true(bench->state->progress.policy_updates > 100);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        const unicycle_axis_policy *designed = &bench->config.settings.policy.axes[i];
        const unicycle_axis_policy *learned =
            &unicycle_controller_settings(bench->controller)->policy.axes[i];
        assert_near(bench->state->progress.probe_duty[i], 0.0, 0.0);
        assert_near(designed->dynamics[0][2], 0.0, 0.0);
        assert_near(learned->dynamics[0][2], 0.0, 0.0);
        assert_near(learned->dynamics[0][3] / designed->dynamics[0][3], 1.0, 0.1);
    }
    host_fixture_close(bench);
}

/* In a hand that leans it, the feedback asks for torque without end. */
static void the_flywheel_stays_below_its_top_speed(void **unused) {
    (void)unused;
    for (size_t index = WHEELBOT; index <= MINI; index++) {
        const unicycle_robot robot = torque_driven_robot(index);
        host_fixture *bench = host_fixture_open_robot(&robot, 1);
        host_fixture_stand(bench);
        unicycle_world_hold(bench->world, 0.2, 0.0, false, 0.3);
        double fastest_radps = 0.0;
        while (bench->state->armed && bench->now_us < 8000000) {
            host_fixture_tick(bench);
            const unicycle_truth *truth = unicycle_world_truth(bench->world);
            fastest_radps = fmax(fastest_radps, truth->wheel_speed_radps[UNICYCLE_REACTION]);
        }
        assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_HELD);
        assert_between(fastest_radps / robot.wheels[UNICYCLE_REACTION].no_load_speed_radps, 0.8,
                       0.96);
        host_fixture_close(bench);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_torque_is_the_same_at_any_speed_up_to_the_top),
        cmocka_unit_test(the_top_speed_bounds_the_recoverable_lean),
        cmocka_unit_test(the_learner_finds_no_back_emf_and_ends_its_lesson),
        cmocka_unit_test(the_flywheel_stays_below_its_top_speed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
