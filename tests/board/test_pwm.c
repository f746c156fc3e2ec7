/* The PWM's frequency and phase. The board itself checks the preload and the direction pins. */
#include "board_fixture.h"

#include "chip/peripherals/timer.h"

#define TIMER_COUNTS_PER_US 84.0

static double world_pwm_hz(const board_fixture *self) {
    return unicycle_world_robot(self->world)->pwm_hz;
}

static void run_a_little(board_fixture *self) {
    assert_true(board_run(&self->board, board_now_ns(&self->board) + 5 * MICROSECOND));
}

/* The board's robot file has no pwm_hz, so only the timer can have told the world. */
static void the_world_gets_the_frequency_of_the_firmwares_timer(void **unused) {
    (void)unused;
    static const struct {
        const char *build;
        double pwm_hz;
    } cases[] = {{"release", 2000.0}, {"slow_pwm", 400.0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        board_fixture *self = board_fixture_open_build(cases[i].build, i);
        assert_near(world_pwm_hz(self), 0.0, 0.0);
        board_fixture_balance(self);
        assert_near(world_pwm_hz(self), cases[i].pwm_hz, 0.0);
        board_fixture_close(self);
    }
}

/* Runs into the next tick, and returns how long after its start the next pulse begins. */
static double next_pulse_us(board_fixture *self) {
    const analyser *seen = &self->board.analyser;
    for (const uint64_t ticks = seen->ticks; seen->ticks == ticks;) {
        run_a_little(self);
    }
    chip_catch_up(self->board.chip);
    const uint32_t count = self->board.chip->devices[TIM2]->reg[TIMER_COUNT_OFFSET / 4];
    const double since_tick_us = (double)(board_now_ns(&self->board) - seen->tick.time_ns) / 1e3;
    return since_tick_us + 1e6 / world_pwm_hz(self) - count / TIMER_COUNTS_PER_US;
}

static void assert_pulses_follow_the_writes(board_fixture *self) {
    for (int tick = 0; tick < 100; tick++) {
        assert_between(next_pulse_us(self), statistic_mean(&self->board.analyser.read_to_pwm_us),
                       250.0);
    }
}

static void a_slow_pwm_takes_each_duty_at_once_and_pulses_just_after(void **unused) {
    (void)unused;
    board_fixture *self = board_fixture_open_build("slow_pwm", 1);
    board_fixture_balance(self);
    assert_pulses_follow_the_writes(self);
    board_fixture_run(self, 5.0);
    assert_true(board_fixture_is_balancing(self));
    assert_between(statistic_worst(&self->board.analyser.read_to_pwm_us), 0.0, 250.0);

    assert_string_equal(board_fixture_ask(self, "stop"), "ok\n");
    assert_string_equal(board_fixture_ask(self, "save"), "ok\n"); /* which stalls the program */
    board_fixture_balance(self);
    assert_pulses_follow_the_writes(self);
    board_fixture_close(self);
}

static void a_slow_pwm_stops_without_finishing_its_period(void **unused) {
    (void)unused;
    board_fixture *self = board_fixture_open_build("slow_pwm", 1);
    board_fixture_balance(self);
    next_pulse_us(self);
    board_fixture_run(self, 0.001);
    board_fixture_fault(self, "hang");
    board_fixture_run(self, 0.2);
    assert_between(analyser_motors_off_ms(&self->board.analyser), 48.9, 49.2);
    board_fixture_close(self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_world_gets_the_frequency_of_the_firmwares_timer),
        cmocka_unit_test(a_slow_pwm_takes_each_duty_at_once_and_pulses_just_after),
        cmocka_unit_test(a_slow_pwm_stops_without_finishing_its_period),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
