/* Faults of a robot whose only IMU is an MPU6050 or an ICM-20948, and its motors' pins. */
#include "board_fixture.h"

#include "parts/pins.h"

static const struct {
    const char *name; /* as in other_parts.py */
    board_wiring wiring;
} variants[] = {
    {"mpu6050", {.motors = {MOTOR_NIDEC_24H, MOTOR_TWO_PWM}, .battery_divider = 5.7}},
    {"icm20948", {.motors = {MOTOR_TWO_PWM, MOTOR_ENABLE_AND_DIRECTION}}},
};

static board_fixture *open_variant(size_t index) {
    return board_fixture_open_variant(variants[index].name, &variants[index].wiring, index + 1);
}

static void assert_imu_is_named(board_fixture *self, bool is_out) {
    board_fixture_clear(self);
    board_fixture_run(self, 0.3);
    assert_true(self->row_count > 0);
    assert_near(self->rows[self->row_count - 1].values[LOG_IMUS_OUT], is_out, 0);
    assert_contains(board_fixture_ask(self, "status"), is_out ? "imus_out imu1" : "imus_out none");
}

static void without_the_imu_the_motors_stop_within_50_ms_and_it_comes_back(void **unused) {
    (void)unused;
    static const char *const faults[] = {"imu1-freeze=0.3", "imu1-silent=0.3", "i2c-nack=0.3",
                                         "imus-reset", "i2c-sda-low=500"};
    for (size_t v = 0; v < COUNT_OF(variants); v++) {
        board_fixture *self = open_variant(v);
        for (size_t i = 0; i < COUNT_OF(faults); i++) {
            board_fixture_balance(self);
            board_fixture_run(self, 0.001 * (double)i); /* at another point of the tick */
            board_fixture_fault(self, faults[i]);
            board_fixture_run(self, 0.2);
            assert_between(analyser_motors_off_ms(&self->board.analyser), 1.0, 50.0);
            assert_true(self->board.outputs.led);
            unicycle_world_hold(self->world, 0.0, 0.0, false, 0.5);
            board_fixture_run(self, 0.5);
        }
        board_fixture_balance(self);
        assert_ticks_undisturbed(self);
        board_fixture_close(self);
    }
}

static void it_balances_through_faults_of_the_bus(void **unused) {
    (void)unused;
    static const char *const faults[] = {"i2c-glitch", "i2c-false-error", "i2c-sda-low",
                                         "i2c-nack=0.02", "i2c-stretch=100"};
    for (size_t v = 0; v < COUNT_OF(variants); v++) {
        board_fixture *self = open_variant(v);
        board_fixture_fault(self, "i2c-sda-low"); /* at boot */
        board_fixture_balance(self);
        for (size_t i = 0; i < COUNT_OF(faults); i++) {
            board_fixture_fault(self, faults[i]);
            board_fixture_run(self, 0.3);
            assert_int_equal(self->board.imus.bus.upset, I2C_CALM); /* so it has struck */
            assert_true(board_fixture_is_balancing(self));
        }
        assert_near(board_fixture_status(self, "imu_dropouts"), 0, 0);
        assert_near(board_fixture_status(self, "bad_samples"), 0, 0);
        assert_ticks_undisturbed(self);
        board_fixture_close(self);
    }
}

static void an_imu_that_never_answers_is_named_until_it_does(void **unused) {
    (void)unused;
    for (size_t v = 0; v < COUNT_OF(variants); v++) {
        board_fixture *self = open_variant(v);
        board_fixture_fault(self, "i2c-nack=2");
        board_fixture_run(self, 1.0);
        board_fixture_press(self);
        assert_false(self->motors_ran);
        assert_imu_is_named(self, true);
        board_fixture_run(self, 1.2);
        assert_imu_is_named(self, false);
        assert_ticks_undisturbed(self);
        board_fixture_close(self);
    }
}

static void a_clone_balances_too(void **unused) {
    (void)unused;
    board_fixture *self = open_variant(0);
    board_fixture_fault(self, "mpu6050-clone");
    board_fixture_balance(self);
    assert_int_equal(self->board.imus.chips[0].part.registers[0][117], 0x70);
    board_fixture_close(self);
}

/* The simulated motor brakes because its file says so. Only the pins show that a real one would. */
static void one_of_two_pwm_inputs_is_always_high(void **unused) {
    (void)unused;
    board_fixture *self = open_variant(0);
    board_fixture_balance(self);
    unsigned forwards = 0, backwards = 0;
    for (int ms = 0; ms < 1000; ms++) {
        board_fixture_run(self, 0.001);
        forwards += net_is_driven(self->board.chip, NET_ROLLING_ENABLE, true);
        backwards += net_is_driven(self->board.chip, NET_ROLLING_SECOND_PWM, true);
    }
    assert_in_range(forwards + backwards, 1000, 1005); /* both are, for a moment, in a reversal */
    assert_in_range(forwards, 100, 900);
    board_fixture_close(self);
}

static void a_stop_or_a_crash_leaves_each_wiring_off(void **unused) {
    (void)unused;
    static const char *const faults[] = {"hard-fault", "hang", "imu1-silent"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        board_fixture *self = open_variant(0);
        const chip *mcu = self->board.chip;
        board_fixture_run(self, 0.5);
        assert_false(self->motors_ran);
        board_fixture_balance(self);
        board_fixture_fault(self, faults[i]);
        board_fixture_run(self, 0.055);
        assert_true(net_is_driven(mcu, NET_REACTION_BACKWARD, false)); /* the Nidec's brake */
        assert_true(net_is_driven(mcu, NET_ROLLING_ENABLE, false));
        assert_true(net_is_driven(mcu, NET_ROLLING_SECOND_PWM, false));
        board_fixture_clear(self);
        board_fixture_run(self, 0.6); /* through the watchdog's reset */
        assert_false(self->motors_ran);
        board_fixture_close(self);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_the_imu_the_motors_stop_within_50_ms_and_it_comes_back),
        cmocka_unit_test(it_balances_through_faults_of_the_bus),
        cmocka_unit_test(an_imu_that_never_answers_is_named_until_it_does),
        cmocka_unit_test(a_clone_balances_too),
        cmocka_unit_test(one_of_two_pwm_inputs_is_always_high),
        cmocka_unit_test(a_stop_or_a_crash_leaves_each_wiring_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
