/* IMUs that freeze or fall silent, and faults on their two buses. */
#include "board_fixture.h"

#include "support/units.h"

#include <math.h>

#define FRAME_S 0.00505 /* at 200 Hz, on the slowest clock that a module may have */
#define MPS2_PER_COUNT (16.0 * UNICYCLE_MPS2_PER_G / 32768.0)
#define RADPS_PER_COUNT (2000.0 * UNICYCLE_RAD_PER_DEG / 32768.0)

enum {
    I2C_IMU,
    UART_IMU,
    USART_BRR_OFFSET = 8,
    KEPT_SAMPLES = 64
};

static bool is_reading_of(const log_row *row, size_t imu, const unicycle_raw_sample *sample) {
    const double *values = &row->values[LOG_IMU(imu)];
    bool same = true;
    for (size_t i = 0; i < 3; i++) {
        /* Short of a whole count: the port's g differs from the world's by 0.7 counts in 2048. */
        same = same && fabs(values[LOG_IMU_ACCEL + i] / MPS2_PER_COUNT - sample->accel[i]) < 0.9 &&
               fabs(values[LOG_IMU_GYRO + i] / RADPS_PER_COUNT - sample->gyro[i]) < 0.5;
    }
    return same;
}

/* Starts a fault and watches the raw stream for 60 ms. Fails if the firmware shows a reading that
 * the IMU never made, and returns the greatest age of a reading. */
static double worst_age_after(board_fixture *self, size_t imu, const char *fault) {
    unicycle_raw_sample truth[KEPT_SAMPLES];
    for (size_t i = 0; i < KEPT_SAMPLES; i++) {
        if (i == KEPT_SAMPLES / 2 - 2) {
            board_fixture_clear(self);
            board_fixture_fault(self, fault);
        }
        truth[i] = *unicycle_world_imu(self->world, imu);
        board_fixture_run(self, i < KEPT_SAMPLES / 2 ? 0.001 : 0.002);
    }
    assert_in_range(self->row_count, 12, 14);
    double worst_age_s = 0.0;
    for (const log_row *row = self->rows; row < self->rows + self->row_count; row++) {
        bool genuine = false;
        for (size_t i = 0; i < KEPT_SAMPLES; i++) {
            genuine = genuine || is_reading_of(row, imu, &truth[i]);
        }
        assert_true(genuine);
        worst_age_s = fmax(worst_age_s, row->values[LOG_IMU(imu) + LOG_IMU_AGE]);
    }
    return worst_age_s;
}

static void start_raw_stream(board_fixture *self) {
    board_fixture_run(self, 0.01);
    assert_string_equal(board_fixture_ask(self, "stream raw"), "ok\n");
}

/* The time from now to the first tick with a reading of that IMU. */
static double time_to_first_reading(board_fixture *self, size_t imu) {
    const uint64_t start_ns = board_now_ns(&self->board);
    start_raw_stream(self);
    for (bool seen = false; !seen;) {
        assert_true(board_now_ns(&self->board) - start_ns < SECOND);
        board_fixture_clear(self);
        board_fixture_run(self, 0.005);
        seen = self->row_count > 0 && self->rows[0].values[LOG_IMU(imu) + 2] != 0.0;
    }
    assert_near(self->rows[0].values[LOG_IMU(imu) + 2], UNICYCLE_MPS2_PER_G, 0.5);
    return (double)(board_now_ns(&self->board) - start_ns) / SECOND;
}

static double boot_with(const char *fault, size_t imu) {
    board_fixture *self = board_fixture_open(1);
    if (fault != NULL) {
        board_fixture_fault(self, fault);
    }
    const double seconds = time_to_first_reading(self, imu);
    assert_ticks_undisturbed(self);
    board_fixture_close(self);
    return seconds;
}

static void it_carries_on_with_either_imu_alone(void **unused) {
    (void)unused;
    static const char *const faults[] = {"imu1-freeze", "imu1-silent", "imu2-freeze",
                                         "imu2-silent", "i2c-nack",    "i2c-sda-low=1e9"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        board_fixture *self = board_fixture_open(i);
        board_fixture_balance(self);
        board_fixture_fault(self, faults[i]);
        board_fixture_run(self, 2.0);
        assert_true(board_fixture_is_balancing(self));
        assert_near(board_fixture_status(self, "imu_dropouts"), 1, 0);
        assert_ticks_undisturbed(self);
        board_fixture_close(self);
    }
}

static void without_an_imu_the_motors_stop_within_50_ms(void **unused) {
    (void)unused;
    static const char *const faults[] = {"imus-freeze", "imus-silent"};
    for (size_t i = 0; i < 2 * COUNT_OF(faults); i++) {
        board_fixture *self = board_fixture_open(i);
        board_fixture_balance(self);
        board_fixture_run(self, 0.001 * (double)i); /* at another point of the tick */
        board_fixture_fault(self, faults[i % COUNT_OF(faults)]);
        board_fixture_run(self, 0.2);
        assert_between(analyser_motors_off_ms(&self->board.analyser), 1.0, 50.0);
        assert_true(self->board.outputs.led);
        board_fixture_close(self);
    }
}

static void the_modules_are_set_to_200_hz(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.01);
    assert_int_equal(self->board.imus.i2c_module.module.registers[IMU_RATE], 1);
    assert_int_equal(self->board.imus.serial_module.module.registers[IMU_RATE], 1);
    board_fixture_run(self, 0.3);
    assert_int_equal(self->board.imus.i2c_module.module.registers[IMU_RATE], 3);
    assert_int_equal(self->board.imus.serial_module.module.registers[IMU_RATE], 3);
}

static void i2c_recovers_from_a_fault_in_a_transfer(void **state) {
    board_fixture *self = *state;
    board_fixture_balance(self);
    start_raw_stream(self);
    assert_between(worst_age_after(self, I2C_IMU, "i2c-false-error"), 0.0, 1.2 * FRAME_S);
    assert_between(worst_age_after(self, I2C_IMU, "i2c-glitch"), 0.005, 3 * FRAME_S);
    assert_between(worst_age_after(self, I2C_IMU, "i2c-sda-low"), 0.005, 3 * FRAME_S);
    assert_between(worst_age_after(self, I2C_IMU, "i2c-nack=0.02"), 0.015, 0.02 + 2 * FRAME_S);
    assert_true(board_fixture_is_balancing(self));
    assert_ticks_undisturbed(self);
}

static void i2c_comes_back_after_a_long_silence(void **state) {
    board_fixture *self = *state;
    board_fixture_balance(self);
    start_raw_stream(self);
    board_fixture_fault(self, "i2c-nack=1");
    board_fixture_run(self, 1.5);
    const log_row *last = &self->rows[self->row_count - 1];
    assert_between(last->values[LOG_IMU(I2C_IMU) + LOG_IMU_AGE], 0.0, 2 * FRAME_S);
    assert_true(board_fixture_is_balancing(self));
    assert_ticks_undisturbed(self);
}

static void a_stretched_clock_only_delays_the_readings(void **unused) {
    (void)unused;
    static const double stretches_us[] = {25, 100, 200, 500, 1000};
    for (size_t i = 0; i < COUNT_OF(stretches_us); i++) {
        char fault[32];
        snprintf(fault, sizeof fault, "i2c-stretch=%g", stretches_us[i]);
        board_fixture *self = board_fixture_open(i);
        board_fixture_fault(self, fault);
        board_fixture_balance(self);
        start_raw_stream(self);
        const double read_s = 15 * 90e-6 + 14 * stretches_us[i] * 1e-6;
        if (stretches_us[i] <= 200) { /* a read still fits into a tick */
            assert_between(worst_age_after(self, I2C_IMU, fault), 0.0, FRAME_S + read_s);
        } else {
            board_fixture_run(self, 0.2);
            const double age_s =
                self->rows[self->row_count - 1].values[LOG_IMU(I2C_IMU) + LOG_IMU_AGE];
            assert_between(age_s, read_s / 2, 2 * (read_s + FRAME_S));
        }
        assert_true(board_fixture_is_balancing(self));
        assert_ticks_undisturbed(self);
        board_fixture_close(self);
    }
}

static void a_stretch_of_200_us_costs_no_reading(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.5);
    board_fixture_fault(self, "i2c-stretch=200");
    start_raw_stream(self);
    board_fixture_run(self, 1.0);
    size_t fresh = 0;
    for (size_t i = 0; i < self->row_count; i++) {
        fresh += self->rows[i].values[LOG_IMU(I2C_IMU) + LOG_IMU_AGE] < 0.005;
    }
    assert_in_range(fresh, 194, self->row_count); /* the module's clock may be 1% slow */
    assert_near(board_fixture_status(self, "imu_dropouts"), 0, 0);
}

static void i2c_reads_through_stretches_of_24_ms_and_comes_back_after_longer(void **state) {
    board_fixture *self = *state;
    const imu_module *module = &self->board.imus.i2c_module.module;
    board_fixture_run(self, 0.5);
    board_fixture_fault(self, "i2c-stretch=24000");
    board_fixture_run(self, 1.5);
    assert_in_range(imu_module_newest_received_ns(module), SECOND, 2 * SECOND);
    board_fixture_fault(self, "i2c-stretch=300000");
    board_fixture_run(self, 1.0);
    board_fixture_fault(self, "i2c-stretch=0");
    board_fixture_run(self, 1.0);
    assert_in_range(imu_module_newest_received_ns(module), 3985 * MILLISECOND, 4 * SECOND);
    assert_ticks_undisturbed(self);
}

static void sda_low_at_boot_is_clocked_free(void **unused) {
    (void)unused;
    const double sound_s = boot_with(NULL, I2C_IMU);
    assert_near(boot_with("i2c-sda-low=1", I2C_IMU), sound_s, 0.011);
    assert_near(boot_with("i2c-sda-low=9", I2C_IMU), sound_s, 0.011);
}

static void the_stream_may_start_at_any_offset_or_with_an_overrun(void **unused) {
    (void)unused;
    const double sound_s = boot_with(NULL, UART_IMU);
    for (int offset = 0; offset < GY95T_FRAME_BYTES; offset++) {
        char fault[32];
        snprintf(fault, sizeof fault, "uart-offset=%d", offset);
        assert_near(boot_with(fault, UART_IMU), sound_s, 2 * FRAME_S);
    }
    assert_near(boot_with("uart-overrun", UART_IMU), sound_s, 2 * FRAME_S);
}

static void damage_each_byte(board_fixture *self) {
    static const char *const kinds[] = {"uart-offset", "uart-lose", "uart-add", "uart-flip"};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        int noticed = 0;
        for (int byte = 0; byte < GY95T_FRAME_BYTES; byte++) {
            char fault[32];
            snprintf(fault, sizeof fault, "%s=%d", kinds[kind], byte);
            const double age_s = worst_age_after(self, UART_IMU, fault);
            assert_between(age_s, 0.0, 3 * FRAME_S); /* two frames lost, at most */
            noticed += age_s > FRAME_S;
        }
        assert_in_range(noticed, GY95T_FRAME_BYTES - 4, GY95T_FRAME_BYTES);
    }
}

static void a_damaged_frame_is_left_out_and_costs_two_at_most(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.5);
    start_raw_stream(self);
    damage_each_byte(self);
    assert_between(worst_age_after(self, UART_IMU, "uart-overrun"), 0.0, 3 * FRAME_S);
    assert_ticks_undisturbed(self);
}

static void a_header_in_the_payload_misleads_nothing(void **state) {
    board_fixture *self = *state;
    board_fixture_run(self, 0.5);
    start_raw_stream(self);
    assert_between(worst_age_after(self, UART_IMU, "uart-decoy"), 0.0, 1.05 * FRAME_S);
    damage_each_byte(self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_carries_on_with_either_imu_alone),
        cmocka_unit_test(without_an_imu_the_motors_stop_within_50_ms),
        board_fixture_test(the_modules_are_set_to_200_hz),
        board_fixture_test(i2c_recovers_from_a_fault_in_a_transfer),
        board_fixture_test(i2c_comes_back_after_a_long_silence),
        cmocka_unit_test(a_stretched_clock_only_delays_the_readings),
        board_fixture_test(a_stretch_of_200_us_costs_no_reading),
        board_fixture_test(i2c_reads_through_stretches_of_24_ms_and_comes_back_after_longer),
        cmocka_unit_test(sda_low_at_boot_is_clocked_free),
        cmocka_unit_test(the_stream_may_start_at_any_offset_or_with_an_overrun),
        board_fixture_test(a_damaged_frame_is_left_out_and_costs_two_at_most),
        board_fixture_test(a_header_in_the_payload_misleads_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
