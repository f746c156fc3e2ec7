/* What the motors and the tick do when the program or its link fails. */
#include "board_fixture.h"

#include "parts/faults.h"

/* The run switch stays on and the robot is held upright, so only a press is missing. */
static void assert_waits_for_a_fresh_press(board_fixture *self) {
    unicycle_world_hold(self->world, 0.0, 0.0, false, 0.0);
    board_fixture_clear(self);
    board_fixture_run(self, 3.0);
    assert_false(self->motors_ran);
    assert_true(self->board.outputs.led);
    board_fixture_press(self);
    assert_false(self->board.outputs.led);
}

static void a_failure_stops_the_motors_until_a_fresh_press(void **unused) {
    (void)unused;
    static const struct {
        const char *fault;
        double within_ms;
        unsigned watchdog_resets;
    } cases[] = {
        {"hard-fault", 0.1, 1}, {"hang", 51.0, 1},      {"lock-up", 101.0, 1},
        {"reset", 0.01, 0},     {"power-cut", 0.01, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        board_fixture *self = board_fixture_open(i);
        const analyser *seen = &self->board.analyser;
        board_fixture_balance(self);
        assert_true(self->board.outputs.motors_on);
        board_fixture_fault(self, cases[i].fault);
        board_fixture_run(self, 0.7);
        assert_between(analyser_motors_off_ms(seen), 0.0, cases[i].within_ms);
        assert_int_equal(seen->resets, 1);
        assert_int_equal(seen->watchdog_resets, cases[i].watchdog_resets);
        assert_waits_for_a_fresh_press(self);
        board_fixture_close(self);
    }
}

static void a_button_held_at_boot_does_not_arm(void **state) {
    board_fixture *self = *state;
    board_set_panel(&self->board, (panel){.run_switch = true, .button = true});
    board_fixture_run(self, 3.0);
    assert_false(self->motors_ran);
    assert_waits_for_a_fresh_press(self);
}

static void a_button_held_through_a_reset_does_not_arm_again(void **state) {
    board_fixture *self = *state;
    board_fixture_balance(self);
    board_fixture_fault(self, "button-held=2.9");
    board_fixture_fault(self, "reset");
    board_fixture_run(self, 0.001);
    assert_waits_for_a_fresh_press(self);
}

static void a_reset_in_the_middle_of_an_i2c_read_loses_no_imu(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.5);
    while (self->board.imus.bus.role != I2C_SENDING ||
           self->board.imus.i2c_module.pointer != IMU_GYRO) {
        assert_true(board_run(&self->board, board_now_ns(&self->board) + 20 * MICROSECOND));
        assert_true(board_now_ns(&self->board) < SECOND);
    }
    self->board.imus.i2c_module.latched[IMU_GYRO] = 0; /* so that it is sending a low bit */
    board_fixture_fault(self, "reset");
    board_fixture_run(self, 0.5);
    assert_near(self->rows[self->row_count - 1].values[LOG_IMU(0) + 2], GRAVITY_MPS2, 0.5);
}

static void a_slow_link_drops_whole_lines_and_leaves_the_tick_alone(void **state) {
    board_fixture *self = *state;
    board_fixture_balance(self);
    const double dropped_before = board_fixture_status(self, "dropped_lines");
    board_fixture_clear(self);
    board_fixture_fault(self, "link-slow=2000");
    board_fixture_run(self, 2.0);
    const size_t lines = self->row_count;
    assert_in_range(lines, 5, 12); /* of about 400 bytes, where 40 were due */
    assert_int_equal(self->torn_lines, 0);

    board_fixture_fault(self, "link-slow=1e6");
    assert_near(board_fixture_status(self, "dropped_lines") - dropped_before, 40 - lines, 3);
    assert_true(board_fixture_is_balancing(self));
    assert_ticks_undisturbed(self);
    assert_between(statistic_worst(&self->board.analyser.jitter_us), 0.0, 50.0);
}

static void an_absent_link_leaves_the_tick_alone_and_stop_still_works(void **state) {
    board_fixture *self = *state;
    board_fixture_balance(self);
    board_fixture_fault(self, "link-absent");
    board_fixture_run(self, 0.01);
    board_fixture_clear(self);
    board_fixture_run(self, 2.0);
    assert_int_equal(self->row_count, 0);
    assert_true(board_fixture_is_balancing(self));
    board_fixture_type(self, "stop");
    board_fixture_run(self, 0.015);
    assert_false(self->board.outputs.motors_on);

    board_fixture_fault(self, "link-slow=1e6");
    board_fixture_await(self, NULL);
    assert_int_equal(self->torn_lines, 0);
    assert_between(board_fixture_status(self, "dropped_lines"), 38, 45);
    assert_ticks_undisturbed(self);
}

/* This also shows that the analyser sees what the other tests rule out. */
static void a_stall_is_seen_from_outside_and_counted_inside(void **state) {
    board_fixture *self = *state;
    const analyser *seen = &self->board.analyser;
    board_fixture_balance(self);
    while (seen->tick_end_ns != NEVER) {
        assert_true(board_run(&self->board, board_now_ns(&self->board) + 20 * MICROSECOND));
    }
    board_stall(&self->board, board_now_ns(&self->board) + 22 * MILLISECOND);
    board_fixture_run(self, 0.1);
    assert_int_equal(seen->overruns, 1);
    assert_int_equal(seen->missed_ticks, 4);
    assert_near(statistic_worst(&seen->jitter_us), 20000, 150);
    assert_near(board_fixture_status(self, "stalls"), 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failure_stops_the_motors_until_a_fresh_press),
        board_fixture_test(a_button_held_at_boot_does_not_arm),
        board_fixture_test(a_button_held_through_a_reset_does_not_arm_again),
        board_fixture_test(a_reset_in_the_middle_of_an_i2c_read_loses_no_imu),
        board_fixture_test(a_slow_link_drops_whole_lines_and_leaves_the_tick_alone),
        board_fixture_test(an_absent_link_leaves_the_tick_alone_and_stop_still_works),
        board_fixture_test(a_stall_is_seen_from_outside_and_counted_inside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
