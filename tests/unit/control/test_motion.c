/* Motion on an ideal robot, which leans exactly as asked and whose policy has no dynamics. It can
 * be blocked, and steer the wrong way or not at all, which no simulated robot does. */
#include "check.h"
#include "control/motion.h"

#include <math.h>

#define PERIOD_S 0.005f
#define RADIUS_M 0.05f
#define COUNTS_PER_TURN 100000U
#define MPS2_PER_LEAN 4.0f
#define HEIGHT_M 0.1f

typedef struct ideal {
    unicycle_motion motion;
    unicycle_axis_control axes[UNICYCLE_AXES];
    unicycle_settings settings;
    unicycle_state state;
    bool blocked;
    float yaw_per_area; /* that the leans enclose */
    float place_m, speed_mps, top_speed_mps;
    float top_roll_rad; /* since the last call of run() */
} ideal;

static void set_up(ideal *robot) {
    *robot = (ideal){.motion.wheel_radius_m = RADIUS_M,
                     .settings = unicycle_config_default().settings,
                     .yaw_per_area = 5.0f};
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        robot->axes[i] = (unicycle_axis_control){
            .period_s = PERIOD_S,
            .wheel = {.counts_per_turn = COUNTS_PER_TURN, .no_load_speed_radps = 100.0f}};
        unicycle_axis_set_polarity(&robot->axes[i], 1.0f);
    }
    unicycle_motion_start(&robot->motion, &robot->state);
}

static void tick(ideal *robot) {
    unicycle_reference references[UNICYCLE_AXES];
    unicycle_motion_step(&robot->motion, robot->axes, &robot->settings, &robot->state, references);
    const float roll_rad = references[UNICYCLE_ROLL].state[UNICYCLE_ANGLE];
    const float pitch_rad = references[UNICYCLE_PITCH].state[UNICYCLE_ANGLE];
    unicycle_estimate *estimate = &robot->state.estimate;
    const float pitched_rad = pitch_rad - estimate->angle_rad[UNICYCLE_PITCH];
    estimate->angle_rad[UNICYCLE_PITCH] = pitch_rad;
    estimate->rate_radps[UNICYCLE_PITCH] = pitched_rad / PERIOD_S;
    estimate->yaw_rad += robot->yaw_per_area * roll_rad * pitched_rad;

    robot->speed_mps =
        robot->blocked ? 0.0f : robot->speed_mps + PERIOD_S * MPS2_PER_LEAN * pitch_rad;
    robot->place_m += PERIOD_S * robot->speed_mps;
    const float wheel_rad = (robot->place_m - HEIGHT_M * pitch_rad) / RADIUS_M - pitch_rad;
    estimate->wheel_counts[UNICYCLE_ROLLING] = lroundf(wheel_rad / 6.2831853f * COUNTS_PER_TURN);
    robot->top_speed_mps = fmaxf(robot->top_speed_mps, fabsf(robot->speed_mps));
    robot->top_roll_rad = fmaxf(robot->top_roll_rad, fabsf(roll_rad));
}

static void run(ideal *robot, float seconds) {
    robot->top_roll_rad = 0.0f;
    for (long left = lroundf(seconds / PERIOD_S); left > 0; left--) {
        tick(robot);
    }
}

static void a_later_place_replaces_an_earlier_one_on_the_way(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    unicycle_motion_go_to(&robot.motion, &robot.state, 5.0f);
    run(&robot, 3.0f);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_DRIVING);
    unicycle_motion_go_to(&robot.motion, &robot.state, -0.5f);
    run(&robot, 25.0f);
    assert_near(robot.place_m, -0.5, 0.002);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_HOLDING);
}

static double top_speed_with(float max_speed_mps, float duty_limit) {
    ideal robot;
    set_up(&robot);
    robot.settings.tuning.max_speed_mps = max_speed_mps;
    robot.settings.tuning.duty_limit[UNICYCLE_ROLLING] = duty_limit;
    unicycle_motion_drive(&robot.motion, &robot.state, 1e6f);
    run(&robot, 25.0f);
    return (double)robot.speed_mps;
}

static void speed_keeps_below_the_setting_the_motor_and_the_critical_speed(void **unused) {
    (void)unused;
    assert_near(top_speed_with(0.2f, 1.0f), 0.2, 0.002);
    assert_between(top_speed_with(10.0f, 0.1f), 0.25, 0.8 * 0.1 * 100.0 * 0.05);
    assert_between(top_speed_with(10.0f, 1.0f), 0.5, 0.95 * sqrt(GRAVITY_MPS2 * 0.05));
}

static void a_speed_of_zero_holds_one_place_however_often_it_comes(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    unicycle_motion_drive(&robot.motion, &robot.state, 0.3f);
    run(&robot, 5.0f);
    unicycle_motion_drive(&robot.motion, &robot.state, 0.0f);
    run(&robot, 20.0f);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_HOLDING);
    const float place_m = robot.place_m;
    robot.speed_mps = 0.5f; /* a shove */
    for (int i = 0; i < 30; i++) {
        run(&robot, 0.5f);
        unicycle_motion_drive(&robot.motion, &robot.state, 0.0f);
    }
    assert_near(robot.place_m, place_m, 0.002);
}

static void a_robot_that_was_blocked_does_not_race_to_catch_up(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    robot.blocked = true;
    unicycle_motion_drive(&robot.motion, &robot.state, 0.3f);
    run(&robot, 30.0f);
    robot.blocked = false;
    run(&robot, 10.0f);
    assert_near(robot.speed_mps, 0.3, 0.015);
    assert_between(robot.top_speed_mps, 0.3, 0.45);
    assert_between(robot.place_m, 2.5, 3.2);
}

static void a_journey_waits_for_a_turn(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    unicycle_motion_turn(&robot.motion, &robot.state, -1.5707963f);
    unicycle_motion_go_to(&robot.motion, &robot.state, 1.0f);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_TURNING);
    run(&robot, 40.0f);
    assert_near(robot.state.position_m[0], 0.0, 0.04);
    assert_near(robot.state.position_m[1], -1.0, 0.04);
}

static void a_turn_of_zero_ends_a_turn(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    unicycle_motion_turn(&robot.motion, &robot.state, 10.0f);
    run(&robot, 6.0f);
    const float yaw_rad = robot.state.estimate.yaw_rad;
    assert_between(yaw_rad, 0.3, 3.0);
    unicycle_motion_turn(&robot.motion, &robot.state, 0.0f);
    run(&robot, 10.0f);
    assert_near(robot.state.estimate.yaw_rad, yaw_rad, 0.035);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_HOLDING);
}

static void a_robot_that_steers_the_other_way_is_found_out_and_remembered(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    robot.yaw_per_area = -5.0f;
    unicycle_motion_turn(&robot.motion, &robot.state, 1.0f);
    run(&robot, 40.0f);
    assert_near(robot.state.estimate.yaw_rad, 1.0, 0.035);
    unicycle_motion_turn(&robot.motion, &robot.state, 1.0f);
    run(&robot, 5.0f);
    assert_between(robot.state.estimate.yaw_rad, 1.2, 2.0);
}

static void a_turn_without_progress_is_given_up_with_what_was_to_follow(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    robot.yaw_per_area = 0.0f;
    unicycle_motion_turn(&robot.motion, &robot.state, 1.0f);
    unicycle_motion_go_to(&robot.motion, &robot.state, 1.0f);
    run(&robot, 25.0f);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_CANNOT_TURN);
    run(&robot, 5.0f);
    assert_near(robot.top_roll_rad, 0.0, 0.0);
    assert_near(robot.place_m, 0.0, 0.02);
    unicycle_motion_go_to(&robot.motion, &robot.state, 1.0f);
    assert_int_equal(robot.state.motion, UNICYCLE_MOTION_DRIVING);
}

static void the_rocking_dies_away_while_a_motor_is_at_its_limit(void **unused) {
    (void)unused;
    ideal robot;
    set_up(&robot);
    unicycle_motion_turn(&robot.motion, &robot.state, 10.0f);
    run(&robot, 6.0f);
    assert_between(robot.top_roll_rad, 0.03, 0.5 * 0.21);
    robot.axes[UNICYCLE_ROLL].saturated = true;
    run(&robot, 0.5f);
    run(&robot, 1.0f);
    assert_between(robot.top_roll_rad, 0.0, 0.005);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_later_place_replaces_an_earlier_one_on_the_way),
        cmocka_unit_test(speed_keeps_below_the_setting_the_motor_and_the_critical_speed),
        cmocka_unit_test(a_speed_of_zero_holds_one_place_however_often_it_comes),
        cmocka_unit_test(a_robot_that_was_blocked_does_not_race_to_catch_up),
        cmocka_unit_test(a_journey_waits_for_a_turn),
        cmocka_unit_test(a_turn_of_zero_ends_a_turn),
        cmocka_unit_test(a_robot_that_steers_the_other_way_is_found_out_and_remembered),
        cmocka_unit_test(a_turn_without_progress_is_given_up_with_what_was_to_follow),
        cmocka_unit_test(the_rocking_dies_away_while_a_motor_is_at_its_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
