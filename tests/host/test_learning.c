/* What the robot learns, what it refuses to learn, and when it starts again. The expected values
 * are the robot file's own, and the Riccati design for it. */
#include "check.h"
#include "host_fixture.h"

#include <math.h>

static const double lesson_s = 16.0;

static const unicycle_policy *policy_of(const host_fixture *bench) {
    return &unicycle_controller_settings(bench->controller)->policy;
}

static bool is_probing(const host_fixture *bench) {
    return bench->state->progress.probe_duty[UNICYCLE_ROLL] > 0.0f;
}

static void rebuild(host_fixture *bench, uint32_t seed) {
    unicycle_error error;
    unicycle_world_destroy(bench->world);
    bench->world = unicycle_world_create(&bench->robot, UNICYCLE_PHYSICS_BUILTIN, seed, &error);
    assert_non_null(bench->world);
    host_fixture_boot(bench);
}

static void assert_gains_near(const unicycle_policy *learned, const unicycle_policy *expected,
                              double tolerance) {
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        for (size_t i = 0; i < 2; i++) { /* on the angle and on its rate */
            assert_near(learned->axes[axis].gain[i] / expected->axes[axis].gain[i], 1.0, tolerance);
        }
    }
}

static void for_each_robot(void (*check)(host_fixture *)) {
    for (size_t i = 0; i < EXAMPLE_ROBOTS; i++) {
        host_fixture *bench = host_fixture_open(example_robot_names[i], 3);
        check(bench);
        host_fixture_close(bench);
    }
}

/* Returns whether the lesson was over in the usual time. */
static bool check_identification(host_fixture *bench, uint32_t seed) {
    const unicycle_policy design = bench->config.settings.policy;
    for (size_t i = 0; i < bench->robot.imu_count; i++) {
        bench->robot.imus[i].latency_s = 0.004;
    }
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        unicycle_axis_policy *start = &bench->config.settings.policy.axes[axis];
        start->friction_duty = 0.0f;
        start->gain[0] *= 1.4f;
        start->gain[1] *= 0.7f;
    }
    rebuild(bench, seed);
    host_fixture_stand(bench);
    assert_true(is_probing(bench));
    host_fixture_run(bench, lesson_s);
    const bool in_time = !is_probing(bench);
    host_fixture_run(bench, 0.25 * lesson_s);
    assert_true(bench->state->armed);
    assert_false(is_probing(bench));
    assert_gains_near(policy_of(bench), &design, 0.1);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_robot_wheel *wheel = &bench->robot.wheels[axis];
        const unicycle_axis_policy *learned = &policy_of(bench)->axes[axis];
        assert_near(learned->delay_s, 0.004, 0.0005);
        assert_near(learned->friction_duty * wheel->stall_torque_nm / wheel->friction_nm, 1.0,
                    0.25);
    }
    return in_time;
}

static void a_lesson_finds_the_gain_the_friction_and_the_delay_and_then_fades(void **state) {
    (void)state;
    /* A lesson's length hangs on the last digit of the first gain, so one run says little. */
    for (size_t i = 0; i < EXAMPLE_ROBOTS; i++) {
        unsigned in_time = 0;
        for (uint32_t seed = 1; seed <= 9; seed++) {
            host_fixture *bench = host_fixture_open(example_robot_names[i], 3);
            in_time += check_identification(bench, seed);
            host_fixture_close(bench);
        }
        assert_in_range(in_time, 5, 9);
    }
}

static void check_bias_and_offset(host_fixture *bench) {
    host_fixture_stand(bench);
    host_fixture_fault(bench, "com-offset");
    host_fixture_run(bench, lesson_s);
    host_fixture_fault(bench, "gyro-bias");
    for (int second = 0; second < 20; second++) {
        host_fixture_run(bench, 1.0);
        const unicycle_truth *truth = unicycle_world_truth(bench->world);
        const double share = second < 15 ? 0.8 : 0.15;
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            assert_near(truth->wheel_speed_radps[i], 0.0,
                        share * bench->robot.wheels[i].no_load_speed_radps);
        }
    }
    assert_true(bench->state->armed);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        assert_near(fabsf(policy_of(bench)->axes[i].balance_rad), 0.0349, 0.005);
    }
}

static void it_stands_with_its_mass_off_centre_and_a_new_gyro_bias(void **state) {
    (void)state;
    for_each_robot(check_bias_and_offset);
}

static void check_handling(host_fixture *bench, double lean_rad, bool lifted) {
    const unicycle_policy design = bench->config.settings.policy;
    host_fixture_stand(bench);
    host_fixture_run(bench, 6.0);
    unicycle_world_hold(bench->world, lean_rad, lean_rad, lifted, 0.3);
    host_fixture_run(bench, 2.0);
    assert_false(bench->state->armed);
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_HELD);
    assert_gains_near(policy_of(bench), &design, 0.15);
    for (size_t i = 0; i < UNICYCLE_AXES; i++) {
        assert_near(policy_of(bench)->axes[i].balance_rad, 0.0, 0.005);
    }
}

static void check_held(host_fixture *bench) {
    check_handling(bench, 0.1, false);
}

static void check_lifted(host_fixture *bench) {
    check_handling(bench, 0.0, true);
}

static void held_or_lifted_it_disarms_without_winding_up_or_learning(void **state) {
    (void)state;
    for_each_robot(check_held);
    for_each_robot(check_lifted);
}

static void held_from_the_start_it_disarms_and_has_learned_nothing(void **state) {
    host_fixture *bench = *state;
    bench->config = unicycle_robot_config(&bench->robot);
    host_fixture_boot(bench);
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    host_fixture_run(bench, 1.0);
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_HELD);
    assert_memory_equal(policy_of(bench), &bench->config.settings.policy, sizeof(unicycle_policy));
}

static void clipped_gyros_and_pushes_are_left_out(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    for (int i = 0; i < 6; i++) {
        host_fixture_run(bench, 1.2);
        const unicycle_counters before = bench->state->counters;
        if (i % 3 == 2) {
            unicycle_world_push(bench->world, 0.15, 0.3);
        } else {
            host_fixture_fault(bench, i % 3 ? "gyro-clip" : "gyro-wrap");
        }
        host_fixture_run(bench, 0.05);
        assert_true(bench->state->counters.samples_left_out > before.samples_left_out);
        assert_int_equal(bench->state->counters.bad_samples > before.bad_samples, i % 3 != 2);
    }
    assert_true(bench->state->armed);
    assert_gains_near(policy_of(bench), &bench->config.settings.policy, 0.1);
}

static void a_sagging_supply_starts_a_new_lesson_and_pushes_do_not(void **state) {
    (void)state;
    host_fixture *bench = host_fixture_open("wheelbot", 1);
    host_fixture_stand(bench);
    host_fixture_run(bench, lesson_s);
    const uint32_t updates = bench->state->progress.policy_updates;
    const float friction = policy_of(bench)->axes[UNICYCLE_ROLL].friction_duty;
    for (int i = 0; i < 10; i++) {
        unicycle_world_push(bench->world, i % 2 ? 0.3 : -0.3, 0.3);
        host_fixture_run(bench, 2.0);
    }
    assert_int_equal(bench->state->progress.policy_updates, updates);

    host_fixture_fault(bench, "sag");
    host_fixture_run(bench, 6.0);
    assert_true(is_probing(bench));
    host_fixture_run(bench, lesson_s);
    assert_false(is_probing(bench));
    assert_near(policy_of(bench)->axes[UNICYCLE_ROLL].friction_duty / friction, 1.0 / 0.75, 0.15);
    host_fixture_close(bench);
}

static void with_learning_off_there_is_no_probe_and_no_update(void **state) {
    host_fixture *bench = *state;
    bench->config.settings.tuning.learn = false;
    host_fixture_boot(bench);
    host_fixture_stand(bench);
    host_fixture_run(bench, 3.0);
    assert_false(is_probing(bench));
    assert_gains_near(policy_of(bench), &bench->config.settings.policy, 0.0);
}

static void a_recording_replays_bit_for_bit(void **state) {
    host_fixture *bench = *state;
    const size_t cells = UNICYCLE_CONTROLLER_CELLS(2, UNICYCLE_LAYOUT_AXES, bench->config.critic);
    unicycle_cell *memory = test_malloc(cells * sizeof *memory); /* which CMocka fills with junk */
    unicycle_controller *twin = NULL;
    assert_int_equal(unicycle_controller_init(&twin, memory, cells - 1, &bench->config),
                     UNICYCLE_ERROR_MEMORY);
    assert_int_equal(unicycle_controller_init(&twin, memory, cells, &bench->config), UNICYCLE_OK);
    bench->run_switch = true;
    for (int tick = 0; tick < 2000; tick++) {
        bench->button = tick == 500;
        host_fixture_tick(bench);
        if (tick == 500) {
            unicycle_world_release(bench->world);
        }
        unicycle_outputs outputs;
        unicycle_controller_step(twin, &bench->inputs, &outputs);
        assert_memory_equal(outputs.duty, bench->outputs.duty, sizeof outputs.duty);
    }
    assert_true(unicycle_controller_state(twin)->progress.policy_updates > 0);
    test_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lesson_finds_the_gain_the_friction_and_the_delay_and_then_fades),
        cmocka_unit_test(it_stands_with_its_mass_off_centre_and_a_new_gyro_bias),
        cmocka_unit_test(held_or_lifted_it_disarms_without_winding_up_or_learning),
        host_fixture_test(held_from_the_start_it_disarms_and_has_learned_nothing),
        host_fixture_test(clipped_gyros_and_pushes_are_left_out),
        cmocka_unit_test(a_sagging_supply_starts_a_new_lesson_and_pushes_do_not),
        host_fixture_test(with_learning_off_there_is_no_probe_and_no_update),
        host_fixture_test(a_recording_replays_bit_for_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
