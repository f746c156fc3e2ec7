/* Reads any bytes as a log, and gives one that is accepted to each of its users. */
#include "commands.h"
#include "fuzz.h"
#include "host_fixture.h"
#include "log/estimator.h"
#include "log/reader.h"
#include "report/report.h"

#include <math.h>
#include <string.h>

enum {
    MAX_LIST_BYTES = 256
};

static const unicycle_robot *nucleo(void) {
    static host_fixture *bench;
    if (bench == NULL) {
        bench = host_fixture_open("nucleo", 1);
    }
    return &bench->robot;
}

static void assert_follows(const log_row *row, const log_row *previous) {
    assert_true(isfinite(row->values[LOG_TIME]));
    assert_true(row->line >= previous->line); /* NUL padding can part two rows of one line */
    assert_true(row->step_s >= 0.0);
    assert_true(row->elapsed_s == previous->elapsed_s + row->step_s);
    assert_true(!row->rebooted || row->values[LOG_TIME] <= previous->values[LOG_TIME]);
}

static void assert_is_a_direction(log_tilt tilt) {
    if (tilt.source != LOG_SOURCE_NONE) {
        assert_near(hypotf(hypotf(tilt.up[0], tilt.up[1]), tilt.up[2]), 1.0, 1e-3);
        assert_near(tilt.angles_rad.roll, 0.0, 3.1416);
        assert_true(isfinite(tilt.angles_rad.pitch)); /* the complementary filter has no bound */
    }
}

/* Returns the number of rows, or 0 if the log is refused. */
static size_t read_rows(const log_input *input, const unicycle_robot *robot) {
    const char *path = input->paths[0];
    unicycle_error error;
    log_reader *reader = log_open(input, &error);
    if (reader == NULL) {
        assert_names_file(&error, path);
        return 0;
    }
    log_estimator *estimators[LOG_METHOD_ACCEL + 1];
    for (size_t method = 0; method < COUNT_OF(estimators); method++) {
        estimators[method] = log_estimator_create((log_method)method, robot, 0, &error);
        assert_non_null(estimators[method]);
    }
    size_t rows = 0;
    log_row row;
    log_row previous = {.values[LOG_TIME] = -INFINITY, .line = 1};
    unicycle_read_result result;
    while ((result = log_next(reader, &row, &error)) == UNICYCLE_READ_OK) {
        assert_follows(&row, &previous);
        assert_between(log_fraction_read(reader), 0.0, 1.0);
        for (size_t method = 0; method < COUNT_OF(estimators); method++) {
            assert_is_a_direction(log_estimator_step(estimators[method], &row));
        }
        previous = row;
        rows++;
    }
    if (result == UNICYCLE_READ_END) {
        assert_int_equal(log_summarise(reader)->rows, rows);
    } else {
        assert_names_file(&error, path);
    }
    for (size_t method = 0; method < COUNT_OF(estimators); method++) {
        log_estimator_destroy(estimators[method]);
    }
    log_close(reader);
    return result == UNICYCLE_READ_END ? rows : 0;
}

static void assert_is_reported(const log_input *input, const unicycle_robot *robot, size_t rows) {
    unicycle_error error;
    unicycle_output_file page;
    assert_true(unicycle_output_open(&page, "/dev/null", &error));
    cJSON *summary = report_write(&(report_source){*input, "fuzz", robot}, &page, &error);
    if (summary == NULL) {
        assert_non_null(robot); /* which may lack one of the log's IMUs */
        assert_names_file(&error, input->paths[0]);
    } else {
        assert_near(cJSON_GetNumberValue(cJSON_GetObjectItem(summary, "rows")), rows, 0);
    }
    cJSON_Delete(summary);
    unicycle_output_discard(&page);
}

static void assert_is_calibrated_or_refused(const char *path) {
    char words[2][32] = {"calibrate"};
    snprintf(words[1], sizeof words[1], "%s", path);
    assert_in_range(calibrate_command.run(2, (char *[]){words[0], words[1], NULL}), 0, 1);
}

/* A first line of "!" and a list stands for --columns. After "+" in its place, the file is read
 * twice and merged: as the accelerometer, and as the gyro. "@" gives --rate. */
static size_t take_options(const uint8_t *data, size_t size, char columns[MAX_LIST_BYTES],
                           log_input *input) {
    const uint8_t *end = size > 0 ? memchr(data, '\n', size) : NULL;
    if (!end || (data[0] != '!' && data[0] != '+' && data[0] != '@')) {
        return 0;
    }
    snprintf(columns, MAX_LIST_BYTES, "%.*s", (int)(end - data) - 1, (const char *)data + 1);
    log_column_list list;
    unicycle_error error;
    input->columns[0] = log_column_list_parse(columns, &list, &error) ? columns : NULL;
    input->rate_hz = data[0] == '@' ? 100.0 : 0.0;
    if (data[0] == '+') {
        input->columns[0] = "time,ax,ay,az";
        input->columns[1] = "-,-,-,-,time,gx,gy,gz";
    }
    return (size_t)(end - data) + 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char columns[MAX_LIST_BYTES];
    log_input input = {0};
    const size_t taken = take_options(data, size, columns, &input);
    input.paths[0] = fuzz_file(data + taken, size - taken);
    input.paths[1] = input.columns[1] ? input.paths[0] : NULL;
    const unicycle_robot *robot = size % 2 == 0 ? nucleo() : NULL;
    const size_t rows = read_rows(&input, robot);
    if (rows > 0) {
        assert_is_reported(&input, robot, rows);
        assert_is_calibrated_or_refused(input.paths[0]);
    }
    return 0;
}
