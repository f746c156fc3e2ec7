#include "check.h"
#include "console/telemetry.h"
#include "host_fixture.h"
#include "log/telemetry_line.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const dashboard_names[] = {
    "active", "changes", "AX1",  "AY1", "AZ1", "AX2", "AY2", "AZ2",  "roll", "pitch",
    "yaw",    "encT",    "encB", "j",   "k",   "P0",  "P1",  "P2",   "P3",   "P4",
    "P5",     "P6",      "P7",   "P8",  "P9",  "P10", "P11", "time", "dt"};

/* The dashboard's rule: from the first `name: ` to the next ", ". */
static double field(const char *line, const char *name) {
    char label[32];
    snprintf(label, sizeof label, "%s: ", name);
    assert_contains(line, label);
    const char *start = strstr(line, label);
    assert_true(start == line || start[-1] == ' ');
    char *end = NULL;
    const double value = strtod(start + strlen(label), &end);
    assert_ptr_equal(end, strstr(start, ", "));
    return value;
}

static const char *next_line(host_fixture *bench) {
    bench->log_switch = true;
    host_fixture_clear(bench);
    host_fixture_await(bench, "active: ");
    return bench->heard;
}

static void assert_fields_in_order(const char *line) {
    const char *rest = line;
    for (size_t i = 0; i < COUNT_OF(dashboard_names); i++) {
        assert_memory_equal(rest, dashboard_names[i], strlen(dashboard_names[i]));
        (void)field(line, dashboard_names[i]);
        rest = strstr(rest, ", ") + 2;
        rest += *rest == '|' ? 2 : 0;
    }
}

static void the_dashboard_reads_the_robot_from_the_line(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    host_fixture_run(bench, 1.0);
    const char *line = next_line(bench);
    assert_fields_in_order(line);
    const unicycle_estimate *estimate = &bench->state->estimate;
    assert_near(field(line, "active"), 1.0, 0.0);
    assert_near(field(line, "AX1"), bench->inputs.imus[0].accel_mps2[0] / GRAVITY_MPS2, 6e-4);
    assert_near(field(line, "AZ2"), bench->inputs.imus[1].accel_mps2[2] / GRAVITY_MPS2, 6e-4);
    assert_near(field(line, "roll"), estimate->angle_rad[UNICYCLE_ROLL], 6e-5);
    assert_near(field(line, "pitch"), estimate->angle_rad[UNICYCLE_PITCH], 6e-5);
    assert_near(field(line, "yaw"), estimate->yaw_rad, 6e-5);
    assert_near(field(line, "encT"), (double)estimate->wheel_counts[0] * 2.0 * PI / 1736, 1e-5);
    assert_near(field(line, "encB"), (double)estimate->wheel_counts[1] * 2.0 * PI / 3020, 1e-5);
    assert_near(field(line, "j"), bench->state->progress.policy_updates, 0.0);
    assert_near(field(line, "k"), bench->state->progress.ticks_since_update, 0.0);
    assert_near(field(line, "time"), 1e-6 * (double)bench->now_us, 1e-9);
    assert_near(field(line, "dt"), 0.005, 0.0);
    assert_near(field(line, "dutyB"), bench->outputs.duty[UNICYCLE_ROLLING], 6e-4);
    float covariance[UNICYCLE_COVARIANCE_COUNT];
    unicycle_controller_covariance(bench->controller, covariance);
    assert_near(field(line, "P11"), covariance[11], 0.051 * covariance[11]);
    assert_contains(line, ", format: 1\r\n");
}

static void a_missing_second_imu_reads_zero(void **state) {
    host_fixture *bench = *state;
    bench->config.imu_count = 1;
    host_fixture_boot(bench);
    host_fixture_run(bench, 0.1);
    assert_contains(next_line(bench), "active: 0.0, ");
    assert_contains(bench->heard, "| AX2: 0.0, AY2: 0.0, AZ2: 0.0, |");
}

static void spoil_accelerations(unicycle_inputs *inputs) {
    inputs->imus[0] = (unicycle_imu_sample){.accel_mps2 = {NAN, -INFINITY, -FLT_MAX}};
    inputs->imus[1] = (unicycle_imu_sample){.accel_mps2 = {1e20f, FLT_TRUE_MIN, -9810.0f}};
}

static void absurd_readings_and_a_year_of_uptime_still_parse(void **state) {
    host_fixture *bench = *state;
    bench->tamper = spoil_accelerations;
    bench->clock_origin_us = 365ULL * 86400 * 1000000 + 1;
    const char *line = next_line(bench);
    assert_fields_in_order(line);
    assert_true(isnan(field(line, "AX1")));
    assert_contains(line, "AY1: -Inf, AZ1: -3.5e37, | AX2: 1.0e19, AY2: 0.0, AZ2: -1.0e3, ");
    assert_contains(line, "time: 31536000.005001, ");
}

static size_t lines_in(host_fixture *bench, double seconds) {
    host_fixture_clear(bench);
    host_fixture_run(bench, seconds);
    return host_fixture_count(bench, "active: ");
}

static void lines_follow_the_log_switch_and_period(void **unused) {
    (void)unused;
    host_fixture *bench = host_fixture_open("mini", 1);
    assert_int_equal(lines_in(bench, 1.0), 0);
    bench->log_switch = true;
    assert_int_equal(lines_in(bench, 1.0), 20);
    assert_contains(host_fixture_ask(bench, "set log_period_s 60"), "ok");
    assert_in_range(lines_in(bench, 2.0), 0, 1);
    assert_contains(host_fixture_ask(bench, "set log_period_s 0.125"), "ok");
    assert_in_range(lines_in(bench, 5.0), 39, 40);
    assert_contains(host_fixture_ask(bench, "stream off"), "ok");
    assert_int_equal(lines_in(bench, 1.0), 0);
    host_fixture_close(bench);
}

static void a_115200_baud_link_carries_every_line(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    bench->log_switch = true;
    assert_int_equal(lines_in(bench, 10.0), 200);
}

static void a_slow_or_absent_link_drops_whole_lines_and_changes_no_tick(void **unused) {
    (void)unused;
    static const double bytes_per_s[] = {1e6, 2000.0, 0.0};
    unicycle_outputs last[COUNT_OF(bytes_per_s)];
    for (size_t i = 0; i < COUNT_OF(bytes_per_s); i++) {
        host_fixture *bench = host_fixture_open("nucleo", 1);
        host_fixture_stand(bench);
        bench->link_bytes_per_s = bytes_per_s[i];
        bench->log_switch = true;
        const size_t sent = lines_in(bench, 5.0);
        assert_true(i == 0 ? sent == 100 : sent < 30);
        last[i] = bench->outputs;
        assert_true(last[i].motors_on);
        assert_memory_equal(last[i].duty, last[0].duty, sizeof last[0].duty);
        bench->log_switch = false;
        bench->link_bytes_per_s = 1e6;
        assert_near(number_after(host_fixture_ask(bench, "status"), "# dropped_lines "), 100 - sent,
                    0);
        host_fixture_close(bench);
    }
}

static void the_raw_stream_carries_every_reading_of_a_tick(void **state) {
    host_fixture *bench = *state;
    host_fixture_stand(bench);
    assert_string_equal(host_fixture_ask(bench, "stream raw"), "ok, once the log switch is on\r\n");
    bench->link_bytes_per_s = 1e6;
    bench->log_switch = true;
    for (int tick = 0; tick < 100; tick++) {
        host_fixture_clear(bench);
        host_fixture_tick(bench);
        const char *line = bench->heard;
        const unicycle_imu_sample *imu = &bench->inputs.imus[1];
        assert_near(field(line, "time_s"), 1e-6 * (double)bench->now_us, 1e-9);
        assert_near(field(line, "armed"), 1.0, 0.0);
        assert_near(field(line, "rolling_encoder"), bench->inputs.encoders[UNICYCLE_ROLLING], 0.0);
        assert_near(field(line, "reaction_duty"), bench->outputs.duty[UNICYCLE_REACTION], 6e-4);
        log_row row;
        unicycle_error cause;
        assert_contains(line, ", log_format: 1\r\n");
        assert_in_range(strlen(line), 0, 430); /* a tick at 921600 baud carries 460 */
        *strchr(bench->heard, '\r') = '\0';
        assert_int_equal(telemetry_parse_line(line, true, &row, &cause), TELEMETRY_ROW);
        for (size_t i = 0; i < 3; i++) {
            assert_near(row.values[LOG_IMU(1) + i], imu->accel_mps2[i], 6e-6);
            assert_near(row.values[LOG_IMU(1) + LOG_IMU_GYRO + i], imu->gyro_radps[i], 6e-7);
        }
        assert_near(field(line, "imu2_age_s"), 1e-6 * (double)(bench->now_us - imu->time_us), 6e-5);
    }
}

static void four_imus_take_turns_on_a_slow_raw_stream(void **unused) {
    (void)unused;
    host_fixture *bench = host_fixture_open("wheelbot", 1);
    bench->log_switch = true;
    assert_contains(host_fixture_ask(bench, "stream raw"), "ok\r\n");
    host_fixture_clear(bench);
    host_fixture_run(bench, 1.0);
    assert_in_range(host_fixture_count(bench, "time_s: "), 25, 35);
    size_t turn = 0;
    for (const char *at = strstr(bench->heard, "1_mps2"); at != NULL;
         at = strstr(at + 2, "_mps2")) {
        assert_int_equal(turn == 0 ? at[0] : at[-1], '1' + turn % 4);
        turn++;
    }
    assert_true(turn > 36);
    host_fixture_close(bench);
}

/* No run is long enough to reach these values, so they are written into the controller's memory. */
static void a_line_that_would_be_too_long_keeps_the_dashboards_fields(void **state) {
    host_fixture *bench = *state;
    char *memory = (char *)bench->memory;
    unicycle_state *forged = (void *)(memory + ((const char *)bench->state - memory));
    forged->progress.policy_updates = forged->progress.ticks_since_update = UINT32_MAX;
    forged->counters.falls = forged->counters.stalls = forged->blockers = UINT32_MAX;
    forged->estimate.wheel_counts[0] = forged->estimate.wheel_counts[1] = -12345678901;
    forged->estimate.angle_rad[0] = forged->estimate.angle_rad[1] = -1.2345f;
    forged->duty[0] = forged->duty[1] = forged->estimate.yaw_rad = forged->dt_s = -0.123456f;
    unicycle_inputs inputs = {.time_us = UINT64_MAX};
    for (size_t i = 0; i < 6; i++) {
        inputs.imus[i / 3].accel_mps2[i % 3] = -FLT_MAX;
    }
    char line[UNICYCLE_TELEMETRY_BUFFER_BYTES];
    const size_t length = unicycle_telemetry_line(line, bench->controller, &inputs);
    assert_in_range(length, 0, 512);
    line[length] = '\0';
    assert_fields_in_order(line);
    assert_string_equal(strchr(strstr(line, "dt: "), ','), ", \r\n");
}

static void a_long_reply_leaves_room_for_the_telemetry(void **state) {
    host_fixture *bench = *state;
    bench->log_switch = true;
    bench->link_bytes_per_s = 92160.0;
    host_fixture_run(bench, 0.02);
    host_fixture_clear(bench);
    host_fixture_type(bench, "status\n");
    host_fixture_run(bench, 0.5);
    assert_int_equal(host_fixture_count(bench, "ok"), 1);
    assert_int_equal(host_fixture_count(bench, "active: "), 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        host_fixture_test(a_long_reply_leaves_room_for_the_telemetry),
        host_fixture_test(the_dashboard_reads_the_robot_from_the_line),
        host_fixture_test(a_missing_second_imu_reads_zero),
        host_fixture_test(absurd_readings_and_a_year_of_uptime_still_parse),
        cmocka_unit_test(lines_follow_the_log_switch_and_period),
        host_fixture_test(a_115200_baud_link_carries_every_line),
        cmocka_unit_test(a_slow_or_absent_link_drops_whole_lines_and_changes_no_tick),
        host_fixture_test(the_raw_stream_carries_every_reading_of_a_tick),
        cmocka_unit_test(four_imus_take_turns_on_a_slow_raw_stream),
        host_fixture_test(a_line_that_would_be_too_long_keeps_the_dashboards_fields),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
