/* Resting on the floor, and getting up from it. */
#include "lying_robot.h"
#include "robot/rising.h"
#include "worlds.h"

#include <math.h>

static void the_chassis_rests_at_the_angles_of_its_file(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_OFF);
    robot.rest_rad[UNICYCLE_PITCH] = 0.7;
    for (mover moved_by = BUILTIN; moved_by < mover_count(); moved_by++) {
        for (size_t side = 0; side < 4; side++) {
            const size_t axis = side / 2;
            const double sign = side % 2 ? -1.0 : 1.0;
            trial t = trial_on(&robot, moved_by);
            trial_let_go_at(&t, axis == 0 ? 0.3 * sign : 0.0, axis == 1 ? 0.3 * sign : 0.0);
            assert_false(t.truth->on_its_side);
            trial_run(&t, 1.5);
            assert_true(t.truth->on_its_side);
            assert_near(t.truth->angle_rad[axis], sign * robot.rest_rad[axis], 0.01);
            assert_near(t.truth->angle_rad[1 - axis], 0.0, 0.01);
            assert_near(t.truth->rate_radps[axis], 0.0, 0.001);
            trial_end(&t);
        }
    }
}

static void it_leaves_the_floor_once_the_torque_outweighs_gravity(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_OFF);
    remove_friction(&robot);
    const double moment_kgm = 0.312 * 0.0645 + 0.129 * 0.097 + 0.129 * 0.032;
    const double lifting_duty = 9.81 * moment_kgm * sin(REST_RAD) / 0.5;
    for (mover moved_by = BUILTIN; moved_by < mover_count(); moved_by++) {
        for (int enough = 0; enough <= 1; enough++) {
            trial t = trial_on(&robot, moved_by);
            trial_let_go_at(&t, REST_RAD, 0.0);
            trial_run(&t, 0.2);
            trial_drive(&t, lifting_duty * (enough ? 1.05 : 0.97), 0.0);
            trial_run(&t, 0.15);
            assert_int_equal(t.truth->angle_rad[UNICYCLE_ROLL] < REST_RAD - 0.02, enough);
            trial_end(&t);
        }
    }
}

static void it_gets_up_from_each_side_at_the_first_kick(void **unused) {
    (void)unused;
    static const double sides[][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_BUTTON);
        robot.wheels[i / 2].drive = i % 2 ? UNICYCLE_DRIVE_BRAKE : UNICYCLE_DRIVE_TORQUE;
        robot.wheels[i / 2].motor_reversed = i % 2;
        host_fixture *bench = lay_down(robot, sides[i][0], sides[i][1]);
        host_fixture_press(bench);
        assert_contains(host_fixture_ask(bench, "status"), "motion getting up");
        let_it_try(bench);
        assert_true(stands(bench));
        assert_false(bench->outputs.led);
        assert_int_equal(bench->state->counters.kicks, 1);
        assert_int_equal(bench->state->counters.falls, 0);
        host_fixture_close(bench);
    }
}

static void the_design_knows_the_largest_rest_angle(void **unused) {
    (void)unused;
    unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_BUTTON);
    robot.wheels[UNICYCLE_REACTION].no_load_speed_radps = 250.0;
    robot.wheels[UNICYCLE_ROLLING].stall_torque_nm = 0.1;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const double largest_rad = unicycle_robot_largest_rest_rad(&robot, axis);
        for (int within = 0; within <= 1; within++) {
            robot.rest_rad[axis] = largest_rad + (within ? -0.1 : 0.05);
            host_fixture *bench = lay_down(robot, axis == 0, axis == 1);
            host_fixture_press(bench);
            let_it_try(bench);
            assert_int_equal(stands(bench), within);
            host_fixture_close(bench);
        }
    }
}

static void a_miss_is_corrected(void **unused) {
    (void)unused;
    host_fixture *bench = lay_down(lying_mini(UNICYCLE_STAND_UP_BUTTON), 0, 1);
    host_fixture_fault(bench, "sag=40");
    host_fixture_press(bench);
    let_it_try(bench);
    assert_true(stands(bench));
    assert_in_range(bench->state->counters.kicks, 2, 3);
    host_fixture_close(bench);
}

static void it_gets_up_without_a_policy_whichever_way_its_motors_turn(void **unused) {
    (void)unused;
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        unicycle_robot robot = lying_mini(UNICYCLE_STAND_UP_BUTTON);
        robot.wheels[i].motor_reversed = true;
        host_fixture *bench = lay_down(robot, i == 0, i == 1);
        bench->config = unicycle_robot_config(&robot);
        host_fixture_boot(bench);
        host_fixture_run(bench, 2.5);
        host_fixture_press(bench);
        let_it_try(bench);
        assert_true(stands(bench));
        host_fixture_close(bench);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chassis_rests_at_the_angles_of_its_file),
        cmocka_unit_test(it_leaves_the_floor_once_the_torque_outweighs_gravity),
        cmocka_unit_test(it_gets_up_from_each_side_at_the_first_kick),
        cmocka_unit_test(the_design_knows_the_largest_rest_angle),
        cmocka_unit_test(a_miss_is_corrected),
        cmocka_unit_test(it_gets_up_without_a_policy_whichever_way_its_motors_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
