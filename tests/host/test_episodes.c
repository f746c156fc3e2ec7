/* An episode owes nothing to the one before it, but the policy. */
#include "check.h"
#include "controller/controller_internal.h"
#include "host_fixture.h"

#include <math.h>

/* A second controller, which gets the inputs of the fixture's and drives nothing. */
typedef struct twins {
    host_fixture *bench;
    unicycle_controller *twin;
    uint16_t counts_a_tick, extra_counts; /* by which its flywheel seems to run ahead */
    unicycle_cell memory[UNICYCLE_CONTROLLER_CELLS(UNICYCLE_MAX_IMUS, UNICYCLE_LAYOUT_PUBLISHED,
                                                   UNICYCLE_CRITIC_TRANSITION)];
} twins;

/* Returns the largest difference of their duties. */
static float run(twins *pair, double seconds) {
    float difference = 0.0f;
    for (long left = lround(seconds / pair->bench->robot.period_s); left > 0; left--) {
        unicycle_outputs outputs;
        host_fixture_tick(pair->bench);
        unicycle_inputs inputs = pair->bench->inputs;
        if (pair->bench->state->armed) {
            pair->extra_counts += pair->counts_a_tick;
        }
        inputs.encoders[UNICYCLE_REACTION] += pair->extra_counts;
        unicycle_controller_step(pair->twin, &inputs, &outputs);
        assert_int_equal(outputs.motors_on, pair->bench->outputs.motors_on);
        for (size_t i = 0; i < UNICYCLE_AXES; i++) {
            difference = fmaxf(difference, fabsf(outputs.duty[i] - pair->bench->outputs.duty[i]));
        }
    }
    return difference;
}

static float run_episode(twins *pair, double seconds) {
    host_fixture *bench = pair->bench;
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.5);
    unicycle_world_stop_wheels(bench->world);
    bench->run_switch = true;
    bench->button = false;
    run(pair, 2.5);
    bench->button = true;
    unicycle_world_release(bench->world);
    const float difference = run(pair, seconds);
    assert_true(bench->state->armed);
    unicycle_controller_stop(bench->controller);
    unicycle_controller_stop(pair->twin);
    return difference;
}

/* One probes in its first episode and the other does not. Then both get the same settings. */
static void assert_second_episodes_agree(unicycle_layout layout, bool learn, bool from_nothing) {
    static twins pair;
    host_fixture *bench = pair.bench = host_fixture_open("nucleo", 1);
    bench->config.layout = layout;
    host_fixture_boot(bench);
    unicycle_config quiet = bench->config;
    quiet.settings.tuning.probe_duty = 0.0f;
    assert_int_equal(
        unicycle_controller_init(&pair.twin, pair.memory, COUNT_OF(pair.memory), &quiet),
        UNICYCLE_OK);
    const unicycle_policy designed = unicycle_controller_settings(pair.twin)->policy;
    pair.counts_a_tick = 2;
    assert_between(run_episode(&pair, 0.7), 0.05, 2.0);
    pair.counts_a_tick = 0;

    unicycle_settings settings = *unicycle_controller_settings(bench->controller);
    settings.tuning.learn = learn;
    settings.policy = from_nothing ? (unicycle_policy){0} : designed;
    /* A longer delay makes the feedback look further back. */
    settings.policy.axes[UNICYCLE_ROLL].delay_s = 0.012f;
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings), UNICYCLE_OK);
    assert_int_equal(unicycle_controller_set_settings(pair.twin, &settings), UNICYCLE_OK);
    /* Each has gone on estimating the gyros' bias, with the help of its own policy. */
    assert_int_equal(unicycle_controller_recalibrate(bench->controller), UNICYCLE_OK);
    assert_int_equal(unicycle_controller_recalibrate(pair.twin), UNICYCLE_OK);
    assert_near(run_episode(&pair, from_nothing ? 0.1 : 1.0), 0.0, 0.0);
    host_fixture_close(bench);
}

static void what_the_last_episode_did_to_the_motors_leaves_no_trace(void **unused) {
    (void)unused;
    assert_second_episodes_agree(UNICYCLE_LAYOUT_AXES, false, false);
    assert_second_episodes_agree(UNICYCLE_LAYOUT_PUBLISHED, false, false);
}

static void nor_does_it_change_the_next_lesson(void **unused) {
    (void)unused;
    assert_second_episodes_agree(UNICYCLE_LAYOUT_AXES, true, false);
    assert_second_episodes_agree(UNICYCLE_LAYOUT_PUBLISHED, true, false);
}

static void nor_the_first_probing_of_a_robot_that_knows_nothing(void **unused) {
    (void)unused;
    assert_second_episodes_agree(UNICYCLE_LAYOUT_AXES, true, true);
    assert_second_episodes_agree(UNICYCLE_LAYOUT_PUBLISHED, true, true);
}

static double seconds_until_disarmed(host_fixture *bench) {
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    const uint64_t armed_us = bench->now_us;
    while (bench->state->armed && bench->now_us - armed_us < 20000000) {
        host_fixture_tick(bench);
    }
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_HELD);
    return 1e-6 * (double)(bench->now_us - armed_us);
}

static void a_robot_that_was_held_gets_its_whole_time_again(void **state) {
    host_fixture *bench = *state;
    unicycle_world_hold(bench->world, 0.1, 0.1, false, 0.1);
    const double first_s = seconds_until_disarmed(bench);
    unicycle_world_stop_wheels(bench->world);
    assert_near(seconds_until_disarmed(bench), first_s, 0.3 * first_s);
}

static void nothing_is_learned_until_the_robot_is_let_go_again(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    unicycle_controller_stop(bench->controller);
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.5);
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    const uint32_t left_out = bench->state->counters.samples_left_out;
    host_fixture_run(bench, 20 * bench->robot.period_s);
    assert_int_equal(bench->state->counters.samples_left_out - left_out, 20);
}

/* A robot that struggles is probed gently. */
static void a_fall_does_not_count_against_the_next_episode(void **state) {
    host_fixture *bench = *state;
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    const float first_probe = bench->state->progress.probe_duty[UNICYCLE_ROLL];
    unicycle_world_release(bench->world);
    host_fixture_run(bench, 4.0);
    unicycle_world_push(bench->world, 5.0, 0.0);
    host_fixture_run(bench, 1.0);
    assert_int_equal(bench->state->disarm_reason, UNICYCLE_DISARM_FALL);
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.5);
    unicycle_world_stop_wheels(bench->world);
    host_fixture_run(bench, 2.5);
    host_fixture_press(bench);
    assert_near(bench->state->progress.probe_duty[UNICYCLE_ROLL], first_probe, 0.5 * first_probe);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_the_last_episode_did_to_the_motors_leaves_no_trace),
        cmocka_unit_test(nor_does_it_change_the_next_lesson),
        cmocka_unit_test(nor_the_first_probing_of_a_robot_that_knows_nothing),
        host_fixture_test(a_robot_that_was_held_gets_its_whole_time_again),
        host_fixture_test(nothing_is_learned_until_the_robot_is_let_go_again),
        host_fixture_test(a_fall_does_not_count_against_the_next_episode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
