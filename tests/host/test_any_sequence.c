/* A simulated robot is stood up again and again, while its controller is abused.
 * UNICYCLE_SEQUENCES in the environment asks for a longer search. */
#include "check.h"
#include "host_fixture.h"
#include "input_fuzzer.h"
#include "invariants.h"

#include <math.h>
#include <stdlib.h>

enum {
    SEQUENCES = 24,
    EPISODES = 8,
    PATIENCE_TICKS = 600,
    EPISODE_TICKS = 800
};

typedef struct sequence {
    host_fixture *bench;
    uint64_t seed;
    size_t calm_ticks;     /* between two spoilt inputs or calls, on average */
    uint64_t lasting_seed; /* of a fault that is the same in each tick */
    size_t lasting_ticks;
    bool button_was_down;
    size_t armed_ticks, learning_ticks;
} sequence;

static void assert_state_is_finite(const unicycle_controller *controller) {
    const unicycle_state *state = unicycle_controller_state(controller);
    const unicycle_estimate *estimate = &state->estimate;
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        assert_true(isfinite(estimate->angle_rad[axis]) && isfinite(estimate->rate_radps[axis]));
        assert_true(isfinite(estimate->wheel_speed_radps[axis]));
        assert_true(isfinite(estimate->current_a[axis]));
        assert_true(isfinite(state->position_m[axis]));
    }
    assert_true(isfinite(estimate->yaw_rad) && isfinite(state->distance_m));
    float variances[UNICYCLE_COVARIANCE_COUNT];
    unicycle_controller_covariance(controller, variances);
    for (size_t i = 0; i < UNICYCLE_COVARIANCE_COUNT; i++) {
        assert_true(isfinite(variances[i]) && variances[i] >= 0.0f);
    }
}

static void abuse(sequence *run, unicycle_inputs *inputs) {
    do {
        input_fuzzer_spoil(&run->seed, inputs);
    } while (input_fuzzer_pick(&run->seed, 2) == 0);
    if (run->lasting_ticks == 0 && input_fuzzer_pick(&run->seed, 8) == 0) {
        run->lasting_seed = run->seed;
        run->lasting_ticks = input_fuzzer_pick(&run->seed, PATIENCE_TICKS);
    }
    input_fuzzer_call(&run->seed, run->bench->controller);
}

static void tick(sequence *run, bool abused) {
    host_fixture *bench = run->bench;
    bench->hal.wait_tick(bench);
    bench->hal.read(bench, &bench->inputs);
    unicycle_inputs inputs = bench->inputs;
    if (abused && input_fuzzer_pick(&run->seed, run->calm_ticks) == 0) {
        abuse(run, &inputs);
    }
    if (run->lasting_ticks > 0) {
        run->lasting_ticks--;
        input_fuzzer_spoil(&(uint64_t){run->lasting_seed}, &inputs);
    }
    const unicycle_state before = *bench->state;
    unicycle_outputs outputs;
    unicycle_controller_step(bench->controller, &inputs, &outputs);
    bench->hal.write(bench, &outputs);

    assert_invariants_hold(bench->controller, &inputs, &outputs);
    assert_state_is_finite(bench->controller);
    if (outputs.motors_on && !before.armed) {
        assert_true(inputs.button && !run->button_was_down);
    }
    run->button_was_down = inputs.button;
    run->armed_ticks += outputs.motors_on;
    run->learning_ticks += bench->state->progress.change != before.progress.change;
}

static void stand_up(sequence *run) {
    host_fixture *bench = run->bench;
    unicycle_world_hold(bench->world, 0.0, 0.0, false, 0.2);
    unicycle_world_stop_wheels(bench->world);
    for (size_t ticks = 0; ticks < PATIENCE_TICKS && !bench->state->armed; ticks++) {
        bench->button = ticks > 150 && ticks % 2 == 0;
        tick(run, ticks < 20);
    }
    bench->button = false;
    unicycle_world_release(bench->world);
}

static void assert_settings_survive_a_save(host_fixture *bench) {
    const unicycle_settings saved = *unicycle_controller_settings(bench->controller);
    assert_int_equal(unicycle_storage_save(&bench->hal, bench->controller), UNICYCLE_OK);
    assert_int_equal(unicycle_storage_load(&bench->hal, bench->controller), UNICYCLE_OK);
    assert_memory_equal(unicycle_controller_settings(bench->controller), &saved, sizeof saved);
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &saved), UNICYCLE_OK);
}

/* An episode starts with the designed policy, with none, or with what the last one left. */
static void choose_settings(sequence *run) {
    host_fixture *bench = run->bench;
    unicycle_settings settings = bench->config.settings;
    static const unicycle_policy none;
    const unicycle_policy policies[] = {settings.policy, none,
                                        unicycle_controller_settings(bench->controller)->policy};
    settings.policy = policies[input_fuzzer_pick(&run->seed, COUNT_OF(policies))];
    if (input_fuzzer_pick(&run->seed, 2) == 0) {
        input_fuzzer_stretch(&run->seed, &settings);
    }
    assert_int_equal(unicycle_controller_set_settings(bench->controller, &settings), UNICYCLE_OK);
}

static void run_episode(sequence *run) {
    choose_settings(run);
    run->calm_ticks = (size_t)1 << input_fuzzer_pick(&run->seed, 10);
    stand_up(run);
    for (size_t ticks = 0; ticks < EPISODE_TICKS && run->bench->state->armed; ticks++) {
        tick(run, true);
    }
    unicycle_controller_stop(run->bench->controller);
    tick(run, false);
    assert_false(run->bench->outputs.motors_on);
    assert_settings_survive_a_save(run->bench);
}

static void check_sequences(unicycle_layout layout, unicycle_critic critic) {
    const char *asked = getenv("UNICYCLE_SEQUENCES");
    const size_t count = asked != NULL ? strtoul(asked, NULL, 10) : SEQUENCES;
    sequence run = {0};
    size_t policy_updates = 0;
    for (size_t number = 0; number < count; number++) {
        run.bench = host_fixture_open(example_robot_names[number % EXAMPLE_ROBOTS], number);
        run.seed = 4 * number + 2 * (size_t)layout + critic;
        run.bench->config.layout = layout;
        run.bench->config.critic = critic;
        run.bench->run_switch = true;
        host_fixture_boot(run.bench);
        for (size_t episode = 0; episode < EPISODES; episode++) {
            run_episode(&run);
        }
        policy_updates += run.bench->state->progress.policy_updates;
        host_fixture_close(run.bench);
    }
    print_message("%zu armed ticks, %zu that moved the critic, %zu policy updates\n",
                  run.armed_ticks, run.learning_ticks, policy_updates);
    /* The promises are easy to keep for a robot that never runs. Temporal differences need longer
     * than these episodes for a policy. */
    assert_true(run.armed_ticks > 200 * count && run.learning_ticks > 50 * count);
    assert_true(policy_updates > 0 || critic == UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE);
}

static void no_sequence_breaks_the_axes_with_the_transition_critic(void **state) {
    (void)state;
    check_sequences(UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TRANSITION);
}

static void no_sequence_breaks_the_axes_with_temporal_differences(void **state) {
    (void)state;
    check_sequences(UNICYCLE_LAYOUT_AXES, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE);
}

static void no_sequence_breaks_the_published_layout_with_the_transition_critic(void **state) {
    (void)state;
    check_sequences(UNICYCLE_LAYOUT_PUBLISHED, UNICYCLE_CRITIC_TRANSITION);
}

static void no_sequence_breaks_the_published_layout_with_temporal_differences(void **state) {
    (void)state;
    check_sequences(UNICYCLE_LAYOUT_PUBLISHED, UNICYCLE_CRITIC_TEMPORAL_DIFFERENCE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sequence_breaks_the_axes_with_the_transition_critic),
        cmocka_unit_test(no_sequence_breaks_the_axes_with_temporal_differences),
        cmocka_unit_test(no_sequence_breaks_the_published_layout_with_the_transition_critic),
        cmocka_unit_test(no_sequence_breaks_the_published_layout_with_temporal_differences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
