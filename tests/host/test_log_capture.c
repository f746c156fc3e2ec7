/* Captures of the link. Tables are tested through the program, in tests/cli/test_log_forms.py. */
#include "check.h"
#include "log/reader.h"
#include "log/telemetry_line.h"
#include "scratch.h"

#include <math.h>
#include <string.h>

#define SENSORS                                                                                    \
    "AX1: 0.01, AY1: -0.02, AZ1: 1.00, | AX2: -0.03, AY2: -0.03, AZ2: 1.01, | roll: -0.01, "       \
    "pitch: 0.02, "
#define LINE(time)                                                                                 \
    "active: 1.0, changes: 0.42, | " SENSORS "yaw: 0.00, | encT: 2.98, encB: 1.09, | j: 12.0, "    \
    "k: 8.0, | P0: 0.80, P1: -1.00, P2: nan, time: " time ", dt: 0.005000"
#define OLD_LINE SENSORS "| encT: 2.98, encB: 1.09, | j: 3.0, | x0: 0.10, | P0: 0.80, dt: 0.250000"
#define RAW_LINE(time, n)                                                                          \
    "time_s: " time ", armed: 0, roll_rad: 0, pitch_rad: 0, imu" n "_ax_mps2: 0, imu" n            \
    "_ay_mps2: 0, imu" n "_az_mps2: 9." n ", imu" n "_age_s: 0.001, log_format: 1\r\n"

typedef struct capture {
    log_row rows[8];
    log_summary summary;
} capture;

static capture read_bytes(const char *bytes, size_t length) {
    FILE *stream = scratch_stream(bytes, length);
    unicycle_error error = {""};
    log_reader *reader = log_open_stream(stream, "capture", &error);
    assert_string_equal(error.text, "");
    capture result = {0};
    for (size_t i = 0; log_next(reader, &result.rows[i], &error) == UNICYCLE_READ_OK; i++) {
        assert_true(i + 1 < COUNT_OF(result.rows));
    }
    assert_string_equal(error.text, "");
    assert_near(log_fraction_read(reader), 1.0, 0.0);
    result.summary = *log_summarise(reader);
    log_close(reader);
    fclose(stream);
    return result;
}

#define READ(literal) read_bytes(literal, sizeof(literal) - 1)

static void fields_go_to_their_columns_in_si_units(void **state) {
    (void)state;
    log_row row;
    unicycle_error cause;
    assert_int_equal(telemetry_parse_line(LINE("59.35"), true, &row, &cause), TELEMETRY_ROW);
    assert_near(row.values[LOG_TIME], 59.35, 0.0);
    assert_near(row.values[LOG_ARMED], 1.0, 0.0);
    assert_near(row.values[LOG_IMU(1) + 2], 1.01 * GRAVITY_MPS2, 1e-12);
    assert_near(row.values[LOG_PITCH], 0.02, 0.0);
    assert_near(row.values[LOG_REACTION_ANGLE], 2.98, 0.0);
    assert_near(row.values[LOG_TICKS_SINCE_UPDATE], 8.0, 0.0);
    assert_near(row.values[LOG_COVARIANCE + 1], -1.0, 0.0);
    assert_true(isnan(row.values[LOG_COVARIANCE + 2]));
    assert_true(isnan(row.values[LOG_IMU(0) + LOG_IMU_GYRO]));
}

static void a_vector_needs_exactly_three_numbers(void **state) {
    (void)state;
#define WITH_GYRO(numbers)                                                                         \
    "time_s: 1, armed: 0, roll_rad: 0, pitch_rad: 0, imu8_radps: " numbers ", log_format: 1"
    log_row row;
    unicycle_error cause;
    assert_int_equal(telemetry_parse_line(WITH_GYRO("1 2"), true, &row, &cause), TELEMETRY_TORN);
    assert_int_equal(telemetry_parse_line(WITH_GYRO("1 2 3 4"), true, &row, &cause),
                     TELEMETRY_TORN);
    assert_int_equal(telemetry_parse_line(WITH_GYRO("1 2 -3"), true, &row, &cause), TELEMETRY_ROW);
    assert_near(row.values[LOG_IMU(7) + LOG_IMU_GYRO], 1.0, 0.0);
    assert_near(row.values[LOG_IMU(7) + LOG_IMU_GYRO + 2], -3.0, 0.0);
}

static void a_line_cut_anywhere_is_torn(void **state) {
    (void)state;
    static const char *const lines[] = {LINE("59.35"), OLD_LINE};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        for (size_t cut = 1; cut < strlen(lines[i]); cut++) {
            char head[512] = "";
            memcpy(head, lines[i], cut);
            log_row row;
            unicycle_error cause;
            assert_int_equal(telemetry_parse_line(head, false, &row, &cause), TELEMETRY_TORN);
            assert_int_equal(telemetry_parse_line(lines[i] + cut, true, &row, &cause),
                             TELEMETRY_TORN);
        }
    }
}

static void padding_and_replies_pass_and_torn_ends_are_counted(void **state) {
    (void)state;
    const capture result = READ("0.80, time: 0.95, dt: 0.005000\r\n\0\0\0" LINE(
        "1.00") "\r\n\0\0\0\0ok\r\n"
                "error: unknown\r\n# blockers: none\r\n" LINE("1.25") "\r\n\0\0active: 1.0, chan");
    assert_int_equal(result.summary.rows, 2);
    assert_int_equal(result.summary.skipped.count, 2);
    assert_int_equal(result.summary.skipped.first_line, 1);
    assert_int_equal(result.rows[1].line, 6);
    assert_near(result.rows[1].step_s, 0.25, 0.0);
}

static void a_reboot_in_mid_line_is_marked_and_costs_one_line(void **state) {
    (void)state;
    const capture result = READ(
        LINE("7.0") "\n" LINE("8.0") "\nactive: 1.0, changes: 0.4" LINE("0.5") "\n" LINE("1.0"));
    assert_int_equal(result.summary.rows, 4);
    assert_int_equal(result.summary.skipped.count, 1);
    assert_int_equal(result.summary.reboots, 1);
    assert_true(result.rows[2].rebooted);
    assert_near(result.rows[2].values[LOG_TIME], 0.5, 0.0);
    assert_near(result.rows[3].elapsed_s, 1.5, 0.0);
}

static void old_lines_without_a_time_are_spaced_by_their_dt(void **state) {
    (void)state;
    const capture result = READ(OLD_LINE "\r\n" OLD_LINE "\r\n" OLD_LINE "\r\n");
    assert_int_equal(result.summary.untimed_rows, 3);
    assert_near(result.rows[2].values[LOG_TIME], 0.5, 0.0);
}

static void the_raw_lines_of_one_tick_make_one_row(void **state) {
    (void)state;
    const capture result = READ(RAW_LINE("1", "1") RAW_LINE("1", "3") RAW_LINE("2", "3"));
    assert_int_equal(result.summary.rows, 2);
    assert_near(result.rows[0].values[LOG_IMU(0) + 2], 9.1, 0.0);
    assert_near(result.rows[0].values[LOG_IMU(2) + 2], 9.3, 0.0);
    assert_false(log_row_has(&result.rows[1], LOG_IMU(0), 3));
}

static void every_column_is_found_by_its_name(void **state) {
    (void)state;
    for (size_t column = 0; column < LOG_COLUMNS; column++) {
        const char *name = log_column_name(column);
        assert_int_equal(log_field_find(name, strlen(name)).column, column);
    }
    assert_string_equal(log_column_name(LOG_IMU(7) + LOG_IMU_AGE), "imu8_age_s");
    assert_string_equal(log_column_name(LOG_COVARIANCE), "P0");
    assert_string_equal(log_column_name(LOG_FORMAT), "log_format");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_go_to_their_columns_in_si_units),
        cmocka_unit_test(a_vector_needs_exactly_three_numbers),
        cmocka_unit_test(a_line_cut_anywhere_is_torn),
        cmocka_unit_test(padding_and_replies_pass_and_torn_ends_are_counted),
        cmocka_unit_test(a_reboot_in_mid_line_is_marked_and_costs_one_line),
        cmocka_unit_test(old_lines_without_a_time_are_spaced_by_their_dt),
        cmocka_unit_test(the_raw_lines_of_one_tick_make_one_row),
        cmocka_unit_test(every_column_is_found_by_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
