/* The console's self-test and the builder's guide, followed step by step on a miswired board. */
#include "board_fixture.h"

#include "world/parts.h"

#include <string.h>

static void turn_once_round(board_fixture *self, const char *prompt, size_t wheel) {
    assert_contains(board_fixture_await(self, prompt), prompt);
    for (int step = 0; step < 20; step++) {
        unicycle_world_begin_change(self->world);
        self->world->motion.state.wheel_angle_rad[wheel] += 0.314;
        unicycle_world_end_change(self->world);
        board_fixture_run(self, 0.01);
    }
}

static void pose(board_fixture *self, const char *prompt, double pitch_rad, bool lifted) {
    assert_contains(board_fixture_await(self, prompt), prompt);
    unicycle_world_hold(self->world, 0.02, pitch_rad, lifted, 0.3);
}

static const char *self_test(board_fixture *self) {
    board_set_panel(&self->board, (panel){0});
    board_fixture_run(self, 0.3);
    board_fixture_type(self, "selftest");
    pose(self, "# step upright: ", 0.0, false);
    pose(self, "# step tilt: ", 0.75, false);
    pose(self, "# step reaction: ", 0.1, true);
    turn_once_round(self, "# step reaction: ", UNICYCLE_REACTION);
    turn_once_round(self, "# step rolling: ", UNICYCLE_ROLLING);
    board_fixture_await(self, "# step arm: ");
    assert_false(self->motors_ran);
    board_fixture_press(self);
    board_fixture_await(self, NULL);
    assert_false(self->board.outputs.motors_on);
    return self->heard;
}

static void a_sound_board_passes_and_then_balances(void **state) {
    assert_contains(self_test(*state),
                    "# reaction_current_input 1\n# rolling_current_input 2\nok\n");
    board_fixture_balance(*state);
}

static void each_miswiring_is_named_alone(void **unused) {
    (void)unused;
    static const char *const cases[][2] = {
        {"reaction-motor-reversed", "# found reaction motor leads reversed"},
        {"rolling-motor-reversed", "# found rolling motor leads reversed"},
        {"reaction-encoder-reversed", "# found reaction encoder channels swapped"},
        {"rolling-encoder-reversed", "# found rolling encoder channels swapped"},
        {"motors-swapped", "# found motors swapped"},
        {"encoders-swapped", "# found encoders swapped"},
        {"currents-swapped", "# found current sensors swapped"},
        {"imu1-turned=180", "# found imu1 turned"},
        {"imu2-turned=60", "# found imu2 turned"},
        {"rolling-motor-dead", "# found rolling motor dead"},
        {"i2c-nack", "# found imu1 dead"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        board_fixture *self = board_fixture_open(i);
        board_fixture_fault(self, cases[i][0]);
        const char *heard = self_test(self);
        assert_contains(heard, cases[i][1]);
        assert_null(strstr(strstr(heard, "# found ") + 1, "# found "));
        assert_contains(heard, "error: faults found");
        board_fixture_close(self);
    }
}

static void show_six_sides(board_fixture *self) {
    static const double quarter_turns[][2] = {{0, 0}, {0, 1}, {-1, 0}, {1, 0}, {0, -1}, {2, 0}};
    board_fixture_type(self, "calibrate accel");
    for (size_t i = 0; i < COUNT_OF(quarter_turns); i++) {
        unicycle_world_hold(self->world, 1.55 * quarter_turns[i][0], 1.55 * quarter_turns[i][1],
                            true, 1.0);
        board_fixture_run(self, 4.5);
    }
    assert_contains(board_fixture_await(self, NULL), "\nok\n");
}

/* Steps 4 to 8 of docs/first-balance.md. */
static void the_guide_takes_a_miswired_robot_to_its_first_balance(void **state) {
    board_fixture *self = *state;
    board_fixture_fault(self, "reaction-motor-reversed");
    board_fixture_fault(self, "rolling-encoder-reversed");
    board_fixture_run(self, 2.0);
    assert_contains(board_fixture_ask(self, "stream off"), "ok");
    assert_contains(board_fixture_ask(self, "status"), "# blockers run switch is off\n");

    static const char *const cures[] = {"set reaction_motor_reversed 1",
                                        "set rolling_encoder_reversed 1"};
    const char *findings = self_test(self);
    assert_contains(findings, cures[0]);
    assert_contains(findings, cures[1]);
    assert_contains(board_fixture_ask(self, cures[0]), "ok");
    assert_contains(board_fixture_ask(self, cures[1]), "ok");
    self->motors_ran = false;
    assert_contains(self_test(self), "\nok\n");

    show_six_sides(self);
    unicycle_world_hold(self->world, 0.0, 0.0, false, 1.0);
    board_fixture_run(self, 2.0);
    assert_contains(board_fixture_ask(self, "calibrate level"), "ok");
    assert_contains(board_fixture_ask(self, "save"), "ok");

    board_fixture_balance(self);
    board_fixture_run(self, 15.0);
    assert_true(board_fixture_is_balancing(self));
    unicycle_world_hold(self->world, 0.0, 0.0, false, 0.3);
    board_set_panel(&self->board, (panel){0});
    board_fixture_run(self, 0.5);
    assert_contains(board_fixture_ask(self, "save"), "ok");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        board_fixture_test(a_sound_board_passes_and_then_balances),
        cmocka_unit_test(each_miswiring_is_named_alone),
        board_fixture_test(the_guide_takes_a_miswired_robot_to_its_first_balance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
