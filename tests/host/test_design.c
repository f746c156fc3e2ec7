/* What the design figures promise, tried in simulation. */
#include "robot/assess.h"
#include "worlds.h"

#include <math.h>

enum {
    STATES = UNICYCLE_AXIS_STATES
};

static unicycle_assessment assess(const unicycle_robot *robot) {
    unicycle_assessment assessment;
    unicycle_error error;
    assert_true(unicycle_robot_assess(robot, &assessment, &error));
    return assessment;
}

static trial let_go(const unicycle_robot *robot, unicycle_physics_kind physics, size_t axis,
                    double lean_rad) {
    trial t = trial_start(robot, physics, 1);
    trial_let_go_at(&t, axis == UNICYCLE_ROLL ? lean_rad : 0,
                    axis == UNICYCLE_PITCH ? lean_rad : 0);
    return t;
}

/* Whether the most duty that the file allows throws the robot over to the other side. */
static bool full_duty_rights_it(const unicycle_robot *robot, unicycle_physics_kind physics,
                                size_t axis, double lean_rad) {
    trial t = let_go(robot, physics, axis, lean_rad);
    unicycle_world_drive(t.world, axis, robot->wheels[axis].duty_limit, true);
    while (fabs(t.truth->angle_rad[axis]) < 2 * lean_rad && t.time_us < 5000000) {
        trial_run(&t, 0.005);
    }
    const bool righted = t.truth->angle_rad[axis] < 0;
    trial_end(&t);
    return righted;
}

static void assert_lean_is_the_limit(const unicycle_robot *robot, unicycle_physics_kind physics,
                                     size_t axis) {
    const double lean_rad = assess(robot).axes[axis].lean_rad;
    assert_true(full_duty_rights_it(robot, physics, axis, 0.98 * lean_rad));
    assert_false(full_duty_rights_it(robot, physics, axis, 1.02 * lean_rad));
}

static void assert_nucleo_leans(unicycle_physics_kind physics) {
    unicycle_robot robot = example_robot(NUCLEO);
    assert_lean_is_the_limit(&robot, physics, UNICYCLE_ROLL);
    remove_friction(&robot);
    assert_near(assess(&robot).axes[UNICYCLE_ROLL].lean_rad, 0.137, 0.0005);
    assert_lean_is_the_limit(&robot, physics, UNICYCLE_ROLL);
}

static void the_nucleo_recovers_from_just_inside_its_lean_and_not_from_outside(void **state) {
    (void)state;
    assert_nucleo_leans(UNICYCLE_PHYSICS_BUILTIN);
}

static void mujoco_bears_out_the_same_lean(void **state) {
    (void)state;
    const unicycle_robot robot = example_robot(NUCLEO);
    unicycle_error error;
    unicycle_world *world = unicycle_world_create(&robot, UNICYCLE_PHYSICS_MUJOCO, 1, &error);
    if (world == NULL) {
        skip();
    }
    unicycle_world_destroy(world);
    assert_nucleo_leans(UNICYCLE_PHYSICS_MUJOCO);
}

static void the_lean_holds_on_both_axes_for_both_drives_under_a_duty_limit(void **state) {
    (void)state;
    for (size_t i = 0; i < 4; i++) {
        const size_t axis = i / 2;
        unicycle_robot robot = example_robot(NUCLEO);
        robot.wheels[axis].drive = i % 2 ? UNICYCLE_DRIVE_BRAKE : UNICYCLE_DRIVE_COAST;
        robot.wheels[axis].duty_limit = axis == UNICYCLE_ROLL ? 0.5 : 0.1;
        assert_lean_is_the_limit(&robot, UNICYCLE_PHYSICS_BUILTIN, axis);
    }
}

static void the_designed_gain_stands_the_robot_up_from_near_that_lean(void **state) {
    (void)state;
    unicycle_robot robot = example_robot(NUCLEO);
    robot.wheels[UNICYCLE_REACTION].drive = UNICYCLE_DRIVE_BRAKE;
    const unicycle_axis_assessment roll = assess(&robot).axes[UNICYCLE_ROLL];
    trial t = let_go(&robot, UNICYCLE_PHYSICS_BUILTIN, UNICYCLE_ROLL, 0.98 * roll.lean_rad);
    for (int tick = 0; tick < 500; tick++) {
        const double duty = -roll.gain[0] * t.truth->angle_rad[UNICYCLE_ROLL] -
                            roll.gain[1] * t.truth->rate_radps[UNICYCLE_ROLL] -
                            roll.gain[2] * t.truth->wheel_speed_radps[UNICYCLE_REACTION];
        trial_drive(&t, fmax(-1, fmin(1, duty)), 0);
        trial_run(&t, robot.period_s);
    }
    assert_near(t.truth->angle_rad[UNICYCLE_ROLL], 0, 0.005);
    trial_end(&t);
}

/* The linear model's largest angle late in a run, when each duty arrives `delay_s` late. */
static double swing_with_delay(const unicycle_model *model, const float *gain, double period_s,
                               double delay_s) {
    enum {
        STEPS_PER_TICK = 200,
        TICKS = 2000
    };
    const double step_s = period_s / STEPS_PER_TICK;
    const long delay_steps = lround(delay_s / step_s);
    double duties[TICKS] = {0};
    double x[STATES] = {1, 0, 0};
    double swing = 0;
    for (long step = 0; step < TICKS * STEPS_PER_TICK; step++) {
        if (step % STEPS_PER_TICK == 0) {
            duties[step / STEPS_PER_TICK] = -(gain[0] * x[0] + gain[1] * x[1] + gain[2] * x[2]);
        }
        const double duty = step < delay_steps ? 0 : duties[(step - delay_steps) / STEPS_PER_TICK];
        for (size_t i = 0; i < STATES; i++) {
            const float *row = &model->a[i * STATES];
            x[i] += step_s * (row[0] * x[0] + row[1] * x[1] + row[2] * x[2] + model->b[i] * duty);
        }
        swing = step > TICKS * STEPS_PER_TICK * 9 / 10 ? fmax(swing, fabs(x[0])) : 0;
    }
    return swing;
}

static void the_loop_is_stable_just_inside_its_delay_margin_and_not_outside(void **state) {
    (void)state;
    for (size_t i = 0; i < (size_t)EXAMPLE_ROBOTS * UNICYCLE_AXES; i++) {
        const unicycle_robot robot = example_robot(i / UNICYCLE_AXES);
        const unicycle_axis_assessment axis = assess(&robot).axes[i % UNICYCLE_AXES];
        unicycle_model model;
        unicycle_error error;
        assert_true(unicycle_robot_model(&robot, i % UNICYCLE_AXES, &model, &error));
        const double margin_s = axis.delay_margin_s;
        assert_between(swing_with_delay(&model, axis.gain, robot.period_s, 0.95 * margin_s), 0,
                       0.1);
        assert_true(swing_with_delay(&model, axis.gain, robot.period_s, 1.05 * margin_s) > 10);
    }
}

static void the_designed_config_adds_motor_signs_latency_and_a_policy(void **state) {
    (void)state;
    unicycle_robot robot = example_robot(NUCLEO);
    robot.wheels[UNICYCLE_ROLLING].motor_reversed = true;
    robot.imus[0].latency_s = 0.002;
    robot.imus[1].latency_s = 0.006;
    unicycle_config config;
    unicycle_error error;
    assert_true(unicycle_robot_designed_config(&robot, &config, &error));
    assert_false(config.settings.wiring.motor_reversed[UNICYCLE_REACTION]);
    assert_true(config.settings.wiring.motor_reversed[UNICYCLE_ROLLING]);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_axis_policy *policy = &config.settings.policy.axes[axis];
        assert_near(policy->delay_s, 0.004, 1e-9);
        assert_near(policy->friction_duty, 0.02, 1e-7);
        assert_near(policy->gain[0], assess(&robot).axes[axis].gain[0], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nucleo_recovers_from_just_inside_its_lean_and_not_from_outside),
        cmocka_unit_test(mujoco_bears_out_the_same_lean),
        cmocka_unit_test(the_lean_holds_on_both_axes_for_both_drives_under_a_duty_limit),
        cmocka_unit_test(the_designed_gain_stands_the_robot_up_from_near_that_lean),
        cmocka_unit_test(the_loop_is_stable_just_inside_its_delay_margin_and_not_outside),
        cmocka_unit_test(the_designed_config_adds_motor_signs_latency_and_a_policy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
